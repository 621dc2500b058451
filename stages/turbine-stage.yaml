# The blade counts are those of Sayma et al. (2000); the sections are our own. The mean radius is 0.275 m.
title: Transonic axial turbine stage, 36 vanes and 60 blades
model: spalart-allmaras
harmonics: 3
inlet: { totalPressure: 300000, totalTemperature: 400 }
outlet: { staticPressure: 115000 }
rows:
  - name: vane
    blades: 36
    pitch: 0.048
    chord: 0.062
    stagger: 55
    section: { camber: { inletAngle: 0, exitAngle: 71 }, thickness: 0.17, trailingEdgeThickness: 0.012 }
    resolution: 0.7
  - name: rotor
    blades: 60
    speed: 240
    pitch: 0.0288
    chord: 0.036
    stagger: -33
    gap: 0.014
    section: { camber: { inletAngle: 38, exitAngle: -64 }, thickness: 0.22, trailingEdgeThickness: 0.018 }
    resolution: 0.7
