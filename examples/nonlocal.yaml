# A packet under a nonlocal operator leaves through exact ends
parameters: { eta: 0.3 }
equation:
  kind: nonlocal
  kernel: 2/eta^3
  horizon: eta
domain:
  x: { from: -3, to: 3, step: 0.05 }
  boundary: transparent
initial: 5*exp(2i*x - 25x^2/4)
time: { end: 2, step: 0.01 }
solver: { subdomains: 4 }
