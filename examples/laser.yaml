# A model hydrogen atom in six cycles of a laser, on a grid that is finer at the nucleus
parameters: { omega: 0.152, cycles: 6, duration: 2*pi*cycles/omega }
equation:
  kinetic: 0.5
  potential: -1/sqrt(x^2 + 1)
  laser:
    field: 0.1*sin(pi*t/duration)^2*sin(omega*t)
    ionisationRadius: 20
domain:
  x: { from: -60, to: 60, step: 0.25, refine: { from: -15, to: 15, ratio: 2 } }
  boundary: transparent
initial: { kind: ground-state }
time: { end: duration, step: duration/4000 }
solver: { subdomains: { cuts: [-15, 15] } }
output: { every: 100 }
