# The grid is given by the case that runs this.
title: Flat plate at Mach 0.2
model: laminar
method: steady
freestream: { mach: 0.2, reynolds: 1e6, temperature: 300, pressure: 100000 }
inlet: { totalPressure: 102828.1, totalTemperature: 302.4 }
outlet: { staticPressure: 100000 }
reference: { chord: 1 }
rows:
  - name: plate
    boundaries: { farfield: farfield, inlet: inlet, outlet: outlet, symmetry: symmetry, wall: blade }
