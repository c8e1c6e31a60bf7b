# Two solitons that cross and leave through absorbing layers, by Fourier splitting
equation:
  nonlinearity: -2*rho
domain:
  x: { from: -24, to: 24, cells: 480 }
  boundary: absorbing-potential
initial: sech(x+6) * exp(4i*x) + 1.5*sech(1.5*(x-8)) * exp(-5i*x)
time: { end: 7, step: 0.005 }
scheme: { space: fourier, time: yoshida }
output: { every: 100 }
