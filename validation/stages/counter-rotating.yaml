title: Two rotors that move against each other, two blades to three
harmonics: 5
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 101000 }
rows:
  - name: front
    speed: 120
    section: { camber: { inletAngle: -45, exitAngle: -30 }, thickness: 0.1 }
    chord: 0.06
    pitch: 0.06
    inletLength: 0.025
    resolution: 0.25
  - name: rear
    speed: -90
    section: { camber: { inletAngle: 48, exitAngle: 33 }, thickness: 0.1 }
    chord: 0.045
    pitch: 0.04
    gap: 0.015
    outletLength: 0.025
    resolution: 0.25
numerics: { flux: jst, tolerance: 1e-6 }
