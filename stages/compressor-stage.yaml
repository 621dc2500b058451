# yaml-language-server: $schema=../case.schema.json
# A subsonic stage of our own design, at a mean radius of 0.25 m.
title: Axial compressor stage, 30 blades and 40 vanes
model: spalart-allmaras
harmonics: 3
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { massFlow: 235 }
rows:
  - name: rotor
    blades: 30
    speed: 190
    pitch: 0.052
    chord: 0.065
    stagger: -44
    section: { camber: { inletAngle: -54, exitAngle: -34 }, thickness: 0.07, trailingEdgeThickness: 0.006 }
    resolution: 0.7
  - name: stator
    blades: 40
    pitch: 0.039
    chord: 0.052
    stagger: 14
    gap: 0.016
    section: { camber: { inletAngle: 37, exitAngle: -9 }, thickness: 0.08, trailingEdgeThickness: 0.008 }
    resolution: 0.7
numerics: { loadTolerance: 0.001 }
