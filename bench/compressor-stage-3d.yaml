# A subsonic stage of our own design, with a free vortex. The sections between those given are interpolated.
title: Axial compressor stage in 3D, 30 blades with a tip gap and 40 vanes
model: spalart-allmaras
harmonics: 3
turbulence: { wallFunctions: true }
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 110000 }
rows:
  - name: rotor
    blades: 30
    rpm: 7250
    geometry:
      hub: [[-0.1, 0.21], [0.2, 0.21]]
      casing: [[-0.1, 0.29], [0.2, 0.29]]
      z: 0
      sections:
        - { span: 0, chord: 0.062, stagger: -34, camber: { inletAngle: -49, exitAngle: -19 }, thickness: 0.09 }
        - { span: 0.5, chord: 0.065, stagger: -44, camber: { inletAngle: -54, exitAngle: -34 }, thickness: 0.07 }
        - { span: 1, chord: 0.068, stagger: -51, camber: { inletAngle: -58, exitAngle: -44 }, thickness: 0.05 }
    tipGap: 0.0008
    resolution: 1.15
  - name: stator
    blades: 40
    geometry:
      z: 0.066
      sections:
        - { span: 0, chord: 0.052, stagger: 16, camber: { inletAngle: 40, exitAngle: -8 }, thickness: 0.08 }
        - { span: 1, chord: 0.052, stagger: 12, camber: { inletAngle: 31, exitAngle: -7 }, thickness: 0.08 }
    resolution: 1.15
