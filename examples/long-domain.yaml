# A fast packet in a harmonic trap (Besse and Xing, Numer. Algorithms 74, 2017)
# The published size is 4.2 million cells: add --set domain.x.cells=4200000
parameters: { k: 20 }
equation:
  potential: x^2
domain:
  x: { from: -21, to: 21, cells: 42000 }
  boundary: neumann
initial: exp(-(x+10)^2 + i*k*(x+10))
time: { end: 0.5, step: 1e-3 }
