# A laser shakes an electron out of a well in the middle of a disc, and a layer at the rim takes it.
equation:
  potential: -4*exp(-r^2/2) + 2x*sin(4t)
domain:
  r: { from: 0, to: 8, cells: 80 }
  theta: { cells: 48 }
  boundary: { kind: pml, width: 2 }
initial: exp(-r^2/2)
time: { end: 1, step: 0.01 }
