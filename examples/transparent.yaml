# A packet splits at a barrier, and both parts leave as if the line went on for ever.
equation:
  kinetic: 0.5
  potential: 8*sech(2*x)^2
domain:
  x: { from: -20, to: 20, step: 0.02 }
  boundary: transparent
initial: (2*pi)^(-1/4) * exp(-(x+10)^2/4 + 4i*x)
time: { end: 12, step: 0.005 }
output: { every: 200 }
