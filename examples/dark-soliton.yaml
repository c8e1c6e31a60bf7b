# A dark soliton on the background exp(2ix), which the scheme takes out as a carrier.
equation:
  kinetic: 0.5
  nonlinearity: rho
domain:
  x: { from: -4, to: 12, step: 0.01 }
  boundary: background
initial: 3*tanh(3*x) * exp(2i*x)
time: { end: 2, step: 1e-3 }
scheme: { space: fd2, time: strang, carrier: 2 }
output: { every: 200 }
