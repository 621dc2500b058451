title: VKI LS89, run MUR43
model: spalart-allmaras
method: steady
inlet: { totalPressure: 143500, totalTemperature: 420 }
outlet: { staticPressure: 90405 }
rows:
  - name: vane
    section: section.csv
    pitch: 0.0575
