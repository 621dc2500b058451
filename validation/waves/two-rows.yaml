# The code of the case adds the flow and the wave.
title: Two rows without blades, two passages to three
harmonics: 1
rows:
  - { name: still, section: none, pitch: 1.5, chord: 0.5 }
  - { name: moving, section: none, pitch: 1, chord: 0.5, speed: 150 }
