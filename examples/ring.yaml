# An Aharonov–Bohm ring between two leads, in nm and fs. A flux of h/2e, switched on by f: 1, blocks it.
parameters:
  f: 0 # the flux through a disc of radius 10, in units of h/2e
  hbar: 658.21196 # meV fs
  a: 568.654/hbar
equation:
  kinetic: a
  # A harmonic trough about a circle of radius 30, and about the axis outside it.
  potential: 0.1^2/(4a) * min((sqrt(x^2 + y^2) - 30)^2, y^2 + max(30 - abs(x), 0)^2)
  vectorPotential:
    x: f/2 * y/max(x^2 + y^2, 100)
    y: -f/2 * x/max(x^2 + y^2, 100)
domain:
  x: { from: -70, to: 70, step: 1 }
  y: { from: -45, to: 45, step: 1 }
  boundary: { left: pml, right: pml }
  inflow: { energy: (32.69 + 21.5)/hbar } # 21.5 meV above the lowest mode
initial: scattering-state
time: { end: 20, step: 1 }
scheme: { space: fd2 }
