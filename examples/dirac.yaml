# A Dirac packet with both signs of the energy leaves through signed layers
equation:
  kind: dirac
domain:
  x: { from: -6.375, to: 6.375, step: 1/16 }
  boundary: { kind: pml, width: 1.6 }
initial:
  - (2/pi)^(1/4)*exp(-x^2 + 5i*x)
  - 0
time: { end: 12, step: 0.02 }
