title: NACA 0012 at Mach 0.8 and 1.25 degrees
method: steady
freestream: { mach: 0.8, incidence: 1.25 }
rows:
  - name: aerofoil
    section: naca0012
numerics: { flux: jst }
design:
  objective: { quantity: cd }
  constraints:
    - { quantity: cl, min: 1, relative: true }
    - { quantity: area, min: 1, relative: true }
  shapes: [{ bumps: 8, bounds: [-0.03, 0.03] }]
