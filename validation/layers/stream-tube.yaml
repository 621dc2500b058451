title: Swirling flow along a stream tube that widens in radius and narrows in thickness
method: steady
inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 35 }
outlet: { staticPressure: 80000 }
streamSurface:
  - [0, 0.2, 0.05]
  - [0.03, 0.2, 0.05]
  - [0.1, 0.235, 0.036]
  - [0.17, 0.27, 0.024]
  - [0.2, 0.27, 0.024]
rows:
  - { name: tube, section: none, chord: 0.2, blades: 24 }
