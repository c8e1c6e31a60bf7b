# A plane wave with self-steepening, by discontinuous Galerkin cells: u = exp(i(x + t/2))
equation:
  kind: coupled
  nonlinearity: -rho - rho^2
  steepening: rho/2
domain:
  x: { from: 0, to: 2*pi, cells: 32 }
  boundary: periodic
initial: exp(i*x)
time: { end: 1, step: 0.005 }
scheme: { space: { kind: dg, degree: 2 } }
