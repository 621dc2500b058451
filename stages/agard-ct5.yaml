# yaml-language-server: $schema=../case.schema.json
title: AGARD CT5, a NACA 0012 pitching at Mach 0.755
model: euler
method: harmonic-balance
harmonics: 7
freestream: { mach: 0.755, incidence: 0.016, pressure: 101325, temperature: 288.15 }
reference: { chord: 1, momentCenter: [0.25, 0] }
rows:
  - name: aerofoil
    section: naca0012
    vibration:
      reducedFrequency: 0.0814
      pitching: { amplitude: 2.51, axis: [0.25, 0] }
numerics: { flux: jst, loadTolerance: 0.001 }
flutter: { method: harmonic-balance } # the shock moves too far for a linear solve
