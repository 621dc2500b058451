# yaml-language-server: $schema=../case.schema.json
title: Axial turbine stage as a 2:3 linear cascade, with blade modes
# Find its forced response with `phaselag response`. The modes are round figures for a steel blade.
model: euler
method: harmonic-balance
harmonics: 3
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 0 }
outlet: { staticPressure: 85000 }
rows:
  - name: vane
    blades: 24
    section: { camber: { inletAngle: 0, exitAngle: 60 }, thickness: 0.15 }
    chord: 0.06
    stagger: 40
    pitch: 0.045
    resolution: 0.7
  - name: rotor
    blades: 36
    speed: 100
    section: { camber: { inletAngle: 25, exitAngle: -55 }, thickness: 0.15 }
    chord: 0.04
    stagger: -25
    pitch: 0.03
    gap: 0.008
    resolution: 0.7
    modes:
      - name: first flap
        frequency: 1800
        stiffening: 3
        plunging: [0.00042, 0.00091] # 1 mm across the chord
        modalMass: 1.4e-6 # 1.4 kg/m times (1 mm)^2
        structuralDamping: 0.002
      - name: first torsion
        frequency: 4800
        pitching: { amplitude: 1, axis: [0.075, -0.002] }
        modalMass: 4e-8 # 0.00013 kg m^2/m times (1 degree)^2
        structuralDamping: 0.002
numerics: { flux: jst, loadTolerance: 0.001 }
