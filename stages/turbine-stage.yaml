# yaml-language-server: $schema=../case.schema.json
# The blade counts are those of Sayma et al. (2000); the sections are our own. The mean radius is 0.275 m.
title: Transonic axial turbine stage, 36 vanes and 60 blades
model: spalart-allmaras
harmonics: 5
inlet: { totalPressure: 300000, totalTemperature: 400 }
outlet: { staticPressure: 115000 }
rows:
  - name: vane
    blades: 36
    pitch: 0.048
    chord: 0.066
    stagger: 56
    section:
      camber: { inletAngle: 0, exitAngle: 69 }
      thickness: [[0, 0], [0.02, 0.08], [0.08, 0.145], [0.2, 0.175], [0.4, 0.14], [0.6, 0.09], [0.8, 0.048], [1, 0.014]]
    resolution: 0.7
  - name: rotor
    blades: 60
    speed: 240
    pitch: 0.0288
    chord: 0.039
    stagger: -33
    gap: 0.014
    section:
      camber: { inletAngle: 42, exitAngle: -61 }
      thickness:
        [[0, 0], [0.02, 0.085], [0.08, 0.165], [0.25, 0.23], [0.45, 0.185], [0.65, 0.11], [0.85, 0.05], [1, 0.02]]
    resolution: 0.7
numerics: { loadTolerance: 0.001 }
