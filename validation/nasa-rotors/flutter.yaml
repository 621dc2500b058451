# The code of the case adds the vibration.
title: NASA Rotor 37, inviscid on a coarse mesh
method: steady
harmonics: 1
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 120000 }
rows:
  - name: rotor
    blades: 36
    rpm: -17188.7
    geometry: ../../meshes/nasa-rotor37.yaml
    tipGap: 0.000356
    inletZ: -0.0419
    outletZ: 0.1067
    resolution: 0.25
    spanCells: 9
numerics: { flux: jst, tolerance: 1e-9 }
