# A bright soliton of the cubic equation, which travels without changing its form.
equation:
  nonlinearity: -rho
domain:
  x: { from: -21, to: 21, cells: 42000 }
  boundary: neumann
initial: 2*sech(sqrt(2)*(x+10)) * exp(20i*(x+10))
time: { end: 0.5, step: 1e-3 }
output: { every: 50 }
