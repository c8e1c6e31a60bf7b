import { solve } from '../../src/index.js';

export const layer = (options = {}) => ({ kind: 'absorbing-potential', ...options });

export const polar = (size, angle) => ({ re: size * Math.cos(angle), im: size * Math.sin(angle) });

export const solveBy = (time, problem, options?) =>
  solve({ ...problem, scheme: { space: 'fourier', time } }, options);

/** |u − exact| at each node. */
function errors({ x, final }, exact) {
  return Array.from(x.data, (position, node) => {
    const { re, im } = exact(position);
    return Math.hypot(final.re.get(node) - re, final.im.get(node) - im);
  });
}

export const largestError = (result, exact) => Math.max(...errors(result, exact));

export const rmsError = (result, exact) =>
  Math.hypot(...errors(result, exact)) / Math.sqrt(result.x.size);

/** exp(−x²/2 + ikx) after the time t under i u_t = −u_xx. */
export function freePacket(k, t) {
  const spread = 1 + 4 * t * t;
  return (x) => {
    const fall = (x - 2 * k * t) ** 2 / (2 * spread);
    const angle = 2 * t * fall - Math.atan(2 * t) / 2 + k * x - k * k * t;
    return polar(spread ** -0.25 * Math.exp(-fall), angle);
  };
}

/** The result, and the time, mass and energy of each snapshot. */
export async function observe(time, problem) {
  const seen = [];
  const onSnapshot = ({ time, mass, energy }) => void seen.push({ time, mass, energy });
  return { result: await solveBy(time, problem, { onSnapshot }), seen };
}
