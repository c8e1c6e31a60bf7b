# The ground state of a condensate in a round trap, on a rectangle.
# On finer grids the energy tends to 1.592319, and the chemical potential to 2.063752.
equation:
  kinetic: 0.5
  potential: (x^2 + y^2)/2
  nonlinearity: 10*rho
domain:
  x: { from: -6, to: 6, cells: 128 }
  y: { from: -6, to: 6, cells: 128 }
groundState: { mass: 1 }
