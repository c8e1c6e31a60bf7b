# A soliton under a space-fractional derivative, by the compact scheme and ETDRK4
equation:
  kind: coupled
  power: 0.85
  nonlinearity: -2*rho
domain:
  x: { from: -20, to: 20, step: 0.1 }
initial: sech(x)*exp(2i*x)
time: { end: 1, step: 0.01 }
