// Electrons on a line. The figures that the tests expect of them are from differences on three grids with
// extrapolation, from Fourier splitting, or exact.

export const line = (half, cells) => ({ x: { from: -half, to: half, cells } });

export const helium = {
  equation: { kind: 'many-body', nuclei: [{ charge: 2 }] },
  domain: line(10, 40),
  groundState: {},
};

export const protons = (softening) => ({
  kind: 'many-body',
  nuclei: [{ position: -0.5 }, { position: 0.5 }],
  softening,
});

/** Small, with a state of no symmetry in a laser. */
export const shaken = {
  equation: { ...protons(1), laser: { field: '2sin(9t)', ionisationRadius: 2 } },
  domain: line(5, 20),
  initial: 'exp(-(x1 - 0.3)^2/2 - x2^2/2 + 0.5i*x2)',
  time: { end: 0.6, step: 0.05 },
  scheme: { basis: { kind: 'gaussians', count: 7 } },
  solver: { subdomains: 3, window: 2 },
  output: { every: 3 },
};

/** Σ h² term(x₁, x₂, re, im), for a state of two electrons that is 0 at the ends. */
export function integral({ x, final }, term) {
  const width = x.get(1) - x.get(0);
  let sum = 0;
  for (let one = 0; one < x.size; one++) {
    for (let other = 0; other < x.size; other++)
      sum += term(x.get(one), x.get(other), final.re.get(one, other), final.im.get(one, other));
  }
  return sum * width ** 2;
}
