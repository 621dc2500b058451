# The code of each case adds the flow and the wave.
title: A passage without blades
harmonics: 1
rows:
  - { name: duct, section: none, pitch: 1, chord: 1 }
