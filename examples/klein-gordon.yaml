# A nonlinear Klein-Gordon wave runs into layers
equation:
  kind: klein-gordon
  nonlinearity: rho
domain:
  x: { from: -4, to: 4, step: 1/64 }
  boundary: { kind: pml, width: 0.75 }
initial: 5*exp(-x^2)
initialVelocity: sech(x^2)/2
time: { end: 6, step: 0.02 }
