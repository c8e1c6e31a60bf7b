# A dark soliton is timed on its way to the right end, which then lets it out.
equation:
  kinetic: 0.5
  nonlinearity: rho
domain:
  x: { from: -4, to: 10, step: 0.05 }
  boundary: { left: background, right: relay }
initial: 2*tanh(2*x) + 2i
time: { end: 8, step: 2e-3 }
scheme: { space: fd2, time: rk4 }
output: { every: 200 }
