# The code of the case adds the mesh.
title: An ogive-cylinder at Mach 2
method: steady
axisymmetric: true
freestream: { mach: 2 }
rows:
  - name: body
    boundaries: { axis: symmetry, body: blade, far: farfield }
