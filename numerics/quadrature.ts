// Gauss–Legendre quadrature on (0, 1): ∫ f ≈ Σ weight · f(point), exact up to degree 2n − 1.

export interface QuadraturePoint {
  readonly point: number;
  readonly weight: number;
}

/** From the first guess, Newton's method reaches rounding in fewer steps than this. */
const NEWTON_STEPS = 8;

function legendre(degree: number, z: number): { value: number; slope: number } {
  let below = 1;
  let value = z;
  for (let order = 2; order <= degree; order++) {
    [below, value] = [value, ((2 * order - 1) * z * value - (order - 1) * below) / order];
  }
  return { value, slope: (degree * (z * value - below)) / (z * z - 1) };
}

export function gaussLegendre(count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, index) => {
    let root = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    const { slope } = legendre(count, root);
    return { point: (1 + root) / 2, weight: 1 / ((1 - root * root) * slope * slope) };
  });
}

/** The same in σ, with point = σ⁴. It suits an integrand with a power or a logarithm at 0. */
export function gradedRule(count: number): QuadraturePoint[] {
  return gaussLegendre(count).map(({ point, weight }) => ({
    point: point ** 4,
    weight: 4 * point ** 3 * weight,
  }));
}
