# The other AGARD cases replace the section, the free stream and the motion.
title: AGARD CT5
harmonics: 7
freestream: { mach: 0.755, incidence: 0.016 }
reference: { chord: 1, momentCenter: [0.25, 0] }
rows:
  - name: aerofoil
    section: naca0012
    vibration:
      reducedFrequency: 0.0814
      pitching: { amplitude: 2.51, axis: [0.25, 0] }
numerics: { flux: jst }
