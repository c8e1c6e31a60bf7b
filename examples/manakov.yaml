# Two solitons in coupled components pass through each other
equation:
  kind: coupled
  coupling: [[-1, -2/3], [-2/3, -1]]
domain:
  x: { from: -60, to: 60, step: 0.1 }
  boundary: neumann
initial:
  - sqrt(2)*0.6*sech(0.6*(x + 20))*exp(0.2i*x)
  - sqrt(2)*0.5*sech(0.5*(x - 20))*exp(-0.2i*x)
time: { end: 80, step: 0.05 }
scheme: { space: compact, time: etdrk4 }
solver: { subdomains: 4 }
output: { every: 100 }
