# A packet that tunnels through a square barrier, in atomic units, with snapshots
parameters: { k: 3, height: 5, width: 1 }
equation:
  kinetic: 0.5
  # Half the height at the two edge nodes keeps the width exact.
  potential: 'abs(x) < width/2 ? height : abs(x) == width/2 ? height/2 : 0'
domain:
  x: { from: -100, to: 100, step: 0.01 }
initial: (25*pi)^(-1/4) * exp(-(x+30)^2/50 + i*k*x)
time: { end: 20, step: 0.01 }
output: { every: 100 }
