// A transmission condition of your own: Robin with a second term,  S v = −i p v + q ∂t v.
// Run it with `node own-transmission.mjs`. Every thread loads this file, for its export.

import console from 'node:console';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

/** With the midpoint rule ∂t v = (2/Δt)(v − u), where u ← 2v − u is the trace at whole steps. */
function create({ p, q }, { timeStep }) {
  const rate = (2 * q) / timeStep;
  let u = { re: 0, im: 0 };
  return {
    terms: () => ({
      present: { re: rate, im: -p },
      past: { re: -rate * u.re, im: -rate * u.im },
    }),
    record: (v) => (u = { re: 2 * v.re - u.re, im: 2 * v.im - u.im }),
    save: () => u,
    restore: (memory) => (u = memory),
  };
}

export const transmissions = { ventcell: { options: { p: 25, q: 0.02 }, create } };

const problem = {
  equation: { potential: 'x^2' },
  domain: { x: { from: -12, to: 12, cells: 2400 }, boundary: 'neumann' },
  initial: 'exp(-(x+3)^2 + 8i*x)',
  time: { end: 0.4, step: 2e-3 },
};

async function compare() {
  const { solve } = await import('waverelax');
  const reference = await solve({ ...problem, solver: { method: 'single-domain' } });
  for (const kind of ['robin', 'ventcell']) {
    const solver = { method: 'classical', subdomains: 4, threads: 2, transmission: { kind } };
    const { summary, final } = await solve({ ...problem, solver }, { plugins: [import.meta.url] });
    const gaps = final.re.data.map((value, at) => Math.abs(value - reference.final.re.data[at]));
    const cost = `${summary.iterations} iterations on ${summary.settings.solver.threads} threads`;
    console.log(`${kind}: ${cost}, ${Math.max(...gaps).toExponential(0)} from the single domain`);
  }
}

// No top-level await: `solve` imports this module, and would wait for it to finish.
if (process.argv[1] === fileURLToPath(import.meta.url)) void compare();
