# A packet under a fractional Laplacian leaves through a layer
equation:
  kind: fractional
  power: 0.75
  kinetic: 0.1
domain:
  x: { from: -8, to: 8, step: 0.05 }
  boundary: { kind: pml, width: 2 }
initial: exp(-(x - 5)^2/2 + 7i*x)
time: { end: 30, step: 0.1 }
