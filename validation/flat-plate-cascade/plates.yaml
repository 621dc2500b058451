# The code of each case adds the flow, the stagger, and the motion or gust.
title: Cascade of flat plates
harmonics: 1
rows:
  - name: plates
    section: flat-plate
    pitch: 1
