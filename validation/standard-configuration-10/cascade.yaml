title: Standard Configuration 10, subsonic
harmonics: 1
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 55 }
outlet: { staticPressure: 88300 } # a first guess: the code of the cases moves it to give inlet Mach 0.7
rows:
  - name: compressor
    section: { camber: { turning: 22.842 }, thickness: 0.06 }
    stagger: 45
    pitch: 1
    vibration:
      reducedFrequency: 0.5
      pitching: { amplitude: 0.1, axis: [0.31820, 0.38891] } # the camber line at mid-chord
numerics: { flux: jst }
