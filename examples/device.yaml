# Electrons stream at a double barrier in GaAs. A voltage then pulls its resonance down to their
# energy, and the well fills. Lengths are in nm, times in fs, and energies in meV over hbar.
parameters: { hbar: 658.212, voltage: 16 }
equation:
  kinetic: 568.654/hbar
  potential: >-
    (200*exp(-((abs(x) - 5)/1.5)^4)
    - voltage*sin(pi/2*min(1, t/100))^2*min(1, max(0, x/20 + 0.5)))/hbar
domain:
  x: { from: -40, to: 40, step: 0.2 }
  boundary: transparent
  inflow: { energy: 40/hbar }
initial: scattering-state
time: { end: 600, step: 0.25 }
output: { every: 60 }
