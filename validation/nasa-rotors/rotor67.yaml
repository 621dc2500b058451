# The back pressure is the one at which Ghosh (1996) has the rotor choked: 1.05 times the inlet's total pressure.
title: NASA Rotor 67 at design speed
model: spalart-allmaras
method: steady
turbulence: { wallFunctions: true }
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 106391, pressureAt: casing }
rows:
  - name: rotor
    blades: 22
    rpm: -16043
    geometry: ../../meshes/nasa-rotor67.yaml
    tipGap: 0.00061
    resolution: 0.6
numerics: { tolerance: 1e-5 }
