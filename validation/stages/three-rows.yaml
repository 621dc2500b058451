title: Stator, rotor and stator, with counts of 2, 3 and 2
harmonics: 7
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 85000 }
rows:
  - name: front
    section: { camber: { inletAngle: 0, exitAngle: 45 }, thickness: 0.12 }
    chord: 0.06
    pitch: 0.06
    inletLength: 0.025
    resolution: 0.25
  - name: rotor
    speed: 130
    section: { camber: { inletAngle: 0, exitAngle: -45 }, thickness: 0.12 }
    chord: 0.045
    pitch: 0.04
    origin: [0.07, 0]
    resolution: 0.25
  - name: rear
    section: { camber: { inletAngle: 0, exitAngle: 30 }, thickness: 0.12 }
    chord: 0.06
    pitch: 0.06
    origin: [0.126, 0]
    outletLength: 0.025
    resolution: 0.25
numerics: { flux: jst, tolerance: 1e-7 }
