# A packet in a field that grows with time, by preconditioned Schwarz waveform relaxation.
equation:
  potential: -5*t*x
domain:
  x: { from: -21, to: 21, cells: 8400 }
  boundary: neumann
initial: exp(-(x+10)^2 + 20i*(x+10))
time: { end: 0.5, step: 1e-3 }
solver:
  method: preconditioned
  subdomains: 10
  transmission: { kind: potential, order: 2 }
