# yaml-language-server: $schema=../case.schema.json
title: Standard Configuration 10, a compressor cascade in torsion
# Fransson and Verdon (1992), subsonic: Mach 0.7 at 55 degrees. Screen it with `phaselag flutter`.
model: euler
harmonics: 1
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 55 }
outlet: { staticPressure: 88450 }
rows:
  - name: blade
    blades: 24
    section: { camber: { turning: 22.842 }, thickness: 0.06 }
    chord: 0.1
    stagger: 45
    pitch: 0.1
    vibration:
      reducedFrequency: 0.25
      pitching: { amplitude: 0.5, axis: [0.03182, 0.03889] } # the middle of the camber line
      # The configuration has no structure. This is solid steel: inertia 0.00198 kg m^2/m times (0.5 degrees)^2.
      modalMass: 1.5e-7
      structuralDamping: 0.001
numerics: { flux: jst, loadTolerance: 0.001 }
flutter:
  method: linear # or harmonic-balance, or time-marching
  mistuning:
    pattern: [0.02, -0.02]
    random: { deviation: 0.005, samples: 100, seed: 1 }
