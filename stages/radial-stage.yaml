# yaml-language-server: $schema=../case.schema.json
title: Radial turbine stage, 12 vanes and 16 blades
model: euler
method: harmonic-balance # or steady, or time-marching
harmonics: 3
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 0, nonReflecting: false }
outlet: { staticPressure: 82000, nonReflecting: false }
rows: # in the order of the flow
  - name: stator
    blades: 12
    mesh: ../meshes/radial-stage/stator.su2
    boundaries: { inflow: inlet, outflow: interface, blade: blade, lower: periodic, upper: periodic }
  - name: rotor
    blades: 16
    rpm: 7000
    mesh: ../meshes/radial-stage/rotor.su2
    boundaries: { inflow: interface, outflow: outlet, blade: blade, lower: periodic, upper: periodic }
numerics: { flux: jst, loadTolerance: 0.001 }
