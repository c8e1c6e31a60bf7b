import { film, firstAndLast, polar, RARELY } from './waves.js';

export const layer = (options = {}) => ({ kind: 'absorbing-potential', ...options });

const split = (time, problem) => ({ ...problem, scheme: { space: 'fourier', time } });

export const solveBy = (time, problem) => film(split(time, problem), RARELY);

export const measureBy = (time, problem) => firstAndLast(split(time, problem));

/** exp(−x²/2 + ikx) under i u_t = −u_xx. */
export const freePacket = (k) => (x, t) => {
  const spread = 1 + 4 * t * t;
  const fall = (x - 2 * k * t) ** 2 / (2 * spread);
  const angle = 2 * t * fall - Math.atan(2 * t) / 2 + k * x - k * k * t;
  return polar(spread ** -0.25 * Math.exp(-fall), angle);
};
