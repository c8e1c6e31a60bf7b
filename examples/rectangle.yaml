# A packet meets a round barrier at a slant, and what scatters leaves through layers.
equation:
  potential: 40*exp(-2(x^2 + y^2))
domain:
  x: { from: -8, to: 6, step: 0.1 }
  y: { from: -5, to: 5, step: 0.1 }
  boundary: { kind: pml, tolerance: 1e-3, wavenumber: 3 }
initial: exp(-(x+4)^2 - (y-0.5)^2 + 4i*x)
time: { end: 1, step: 0.01 }
output: { every: 20 }
