title: Linear turbine stage, two vanes to three blades
harmonics: 5
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 0 }
outlet: { staticPressure: 82000 }
rows:
  - name: stator
    blades: 24
    section: { camber: { inletAngle: 0, exitAngle: 55 }, thickness: 0.12 }
    chord: 0.08
    pitch: 0.06
    inletLength: 0.03
    resolution: 0.4
  - name: rotor
    blades: 36
    speed: 140
    section: { camber: { inletAngle: 0, exitAngle: -55 }, thickness: 0.12 }
    chord: 0.055
    pitch: 0.04
    gap: 0.015
    outletLength: 0.02
    resolution: 0.4
numerics: { flux: jst }
