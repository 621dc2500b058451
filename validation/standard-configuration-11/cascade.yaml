# The total temperature and the amplitude are assumed. The blade bends normal to its chord, towards the pressure side.
title: Standard Configuration 11, subsonic
model: spalart-allmaras
harmonics: 1
inlet: { totalPressure: 124600, totalTemperature: 330, flowAngle: 15.2 }
outlet: { staticPressure: 90700 }
reference: { chord: 0.0778 }
rows:
  - name: blade
    blades: 20
    section: section.csv
    pitch: 0.05655
    resolution: 0.7
    vibration: { frequency: 209, plunging: [-6.541e-5, -7.564e-5], interBladePhase: 180 }
