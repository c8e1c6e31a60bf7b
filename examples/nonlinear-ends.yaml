# A bright soliton leaves through an end that follows the nonlinear term by a phase.
equation:
  nonlinearity: -rho
domain:
  x: { from: -10, to: 10, cells: 2000 }
  boundary: { kind: transparent, exterior: gauged }
initial: 2*sech(sqrt(2)*x) * exp(7.5i*x)
time: { end: 1, step: 1e-3 }
output: { every: 100 }
