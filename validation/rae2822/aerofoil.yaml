title: RAE 2822
model: spalart-allmaras
method: steady
freestream: { mach: 0.73, incidence: 2.79, reynolds: 6.5e6 }
reference: { chord: 1, momentCenter: [0.25, 0] }
rows:
  - name: aerofoil
    section: section.csv
    trip: 0.03
