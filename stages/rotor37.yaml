# yaml-language-server: $schema=../case.schema.json
# The inlet and the outlet are at the survey stations 1 and 4.
title: NASA Rotor 37 at design speed
model: spalart-allmaras
method: steady
turbulence: { wallFunctions: true }
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 115000 }
rows:
  - name: rotor
    blades: 36
    rpm: -17188.7
    geometry: ../meshes/nasa-rotor37.yaml
    tipGap: 0.000356
    walls: { hub: { movesBetween: [-0.00264, 0.04521] } } # the rim of the disc
    inletZ: -0.0419
    outletZ: 0.1067
numerics: { loadTolerance: 0.001 }
