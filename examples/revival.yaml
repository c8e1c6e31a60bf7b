# A packet on a ring that spreads out, and gathers again on the far side at t = pi
domain:
  x: { from: -pi, to: pi, cells: 4000 }
  boundary: periodic
initial: exp(-4*x^2)
time: { end: pi, step: pi/20000 }
output: { every: 500 }
