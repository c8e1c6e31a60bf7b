# The Peregrine breather on the whole line, to 1e-9: u = (1 - 4(1 + 4it)/(1 + 4x^2 + 16t^2)) exp(2it)
equation:
  nonlinearity: -2*rho
domain:
  x: { from: -10, to: 10, cells: 400 } # where u is written
initial: 1 - 4/(1 + 4x^2)
time: { end: 1, step: 1e-3 }
scheme:
  space: { kind: chebyshev, cuts: [-2, 2], degrees: [40, 120, 40] }
  time: gauss
output: { every: 100 }
