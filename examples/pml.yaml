# Slow and fast waves leave through matched layers, which choose their own width and strength.
domain:
  x: { from: -6, to: 6, step: 0.02 }
  boundary: { kind: pml, tolerance: 1e-8 }
initial: exp(-x^2) + exp(-x^2 + 10i*x)
time: { end: 2, step: 1e-3 }
output: { every: 200 }
