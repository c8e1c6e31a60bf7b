# A bright soliton leaves through the gauge condition of order 4, which follows the nonlinear term.
equation:
  nonlinearity: -rho
domain:
  x: { from: -10, to: 10, cells: 2000 }
  boundary: { kind: gauge, order: 4 }
initial: 2*sech(sqrt(2)*x) * exp(7.5i*x)
time: { end: 1, step: 1e-3 }
output: { every: 100 }
