# A wall along y, periodic in that direction. The cases that run this give the grid and the free stream.
title: Endless wall
model: laminar
reference: { chord: 1 }
rows:
  - name: wall
    boundaries: { wall: blade, farfield: farfield, lower: periodic, upper: periodic }
