# The grid, of the upper half, is given by the case that runs this.
title: Cylinder at a Reynolds number of 40
model: laminar
method: steady
freestream: { mach: 0.1, reynolds: 40 }
reference: { chord: 1 }
rows:
  - name: cylinder
    boundaries: { wall: blade, axis: symmetry, farfield: farfield }
