# After the low-speed NLR fan of Burgos, Contreras and Corral (2011), who give the counts, the speed, the chords, the
# gap, the thickness and the rule for the stagger: no incidence at 6650 rpm and 85 m/s.
# The casing's radius follows from their tip Mach number, and the back pressure from their axial one, 0.187.
# Assumed: a hub of 0.6 times that radius, four-digit thickness in place of NACA 0010-35, and inviscid flow.
title: Low-speed fan stage, 16 blades and 18 vanes
harmonics: 3
inlet: { totalPressure: 101325, totalTemperature: 288.15 }
outlet: { staticPressure: 99291 }
rows:
  - name: rotor
    blades: 16
    rpm: 5550
    geometry:
      hub: [[-0.1, 0.12], [0.2, 0.12]]
      casing: [[-0.1, 0.2], [0.2, 0.2]]
      z: 0
      sections:
        - { span: 0, chord: 0.0561, stagger: -44.5, camber: { turning: 0 }, thickness: 0.1 }
        - { span: 0.5, chord: 0.066, stagger: -52.7, camber: { turning: 0 }, thickness: 0.085 }
        - { span: 1, chord: 0.0768, stagger: -58.6, camber: { turning: 0 }, thickness: 0.073 }
    inletLength: 0.02
    resolution: 0.25
    spanCells: 2
  - name: vane
    blades: 18
    geometry:
      z: 0.059
      sections:
        - { span: 0, chord: 0.05, camber: { turning: 0 }, thickness: 0.1 }
        - { span: 1, chord: 0.05, camber: { turning: 0 }, thickness: 0.1 }
    outletLength: 0.02
    resolution: 0.25
    spanCells: 2
numerics: { flux: jst, tolerance: 1e-6 }
