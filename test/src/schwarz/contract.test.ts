// An interface method is given a made-up sweep with no physics in it.

import { describe, expect, test } from 'vitest';
import { accelerators } from '../../../numerics/accelerators/registry.js';
import { measureMatrix } from '../../../src/schwarz/matrix.js';
import { interfaceMethods } from '../../../src/schwarz/registry.js';
import {
  createWaveforms,
  OUTSIDE,
  partnerOf,
  portLayout,
  waveformIndex,
} from '../../../subdomains/ports.js';
import { Pacer } from '../../../workers/pacer.js';
import { ALONE } from '../../../workers/ranks.js';
import { expectClose } from '../../support/close.js';
import { randomValues } from '../../support/problems.js';

const WINDOW = 40;

/** Each subdomain is a small damped linear filter from its two ports to their partners. */
function madeUpSweeper(ports, size = 0.15) {
  const weights = randomValues(4 * ports.count, ports.count).map((value) => size * value);
  const sweeper = { ports, ranks: ALONE, survey: { amplitude: 1, hasGain: false }, d: undefined };
  const apply = async (given, result, steps, d) => {
    const g = given.slice();
    result.fill(0);
    for (let port = 0; port < ports.count; port++) {
      if (partnerOf(ports, port) === OUTSIDE) continue;
      let [re, im] = [0, 0];
      for (let step = 0; step < steps; step++) {
        [re, im] = [-0.6 * im, 0.6 * re];
        for (const source of [port, port ^ 1].filter((one) => partnerOf(ports, one) !== OUTSIDE)) {
          const [wRe, wIm] = weights.subarray(4 * port + 2 * (source & 1));
          const [gRe, gIm] = g.subarray(waveformIndex(ports, step, source));
          re += wRe * gRe - wIm * gIm;
          im += wRe * gIm + wIm * gRe;
        }
        const at = waveformIndex(ports, step, partnerOf(ports, port));
        result.set([re + (d?.[at] ?? 0), im + (d?.[at + 1] ?? 0)], at);
      }
    }
  };
  const length = ({ from, to }) => to - from;
  return Object.assign(sweeper, {
    sweep: (g, result, window, origin) =>
      apply(g, result, length(window), origin === 'rest' ? undefined : sweeper.d),
    source: (result, window) =>
      apply(createWaveforms(ports, WINDOW), result, length(window), sweeper.d),
  });
}

/** The preconditioner is that of another such sweep, with four fifths of the weights. */
function contextOf(sweeper, accelerator) {
  return {
    sweeper,
    character: { isNonlinear: false, varies: false, isImplicit: false },
    window: WINDOW,
    iteration: {
      accelerator,
      memory: accelerator.memory,
      seed: 1,
      tolerance: { relative: 0, absolute: 1e-13 },
      maxIterations: 200,
    },
    scale: 1,
    pacer: new Pacer(),
    freeMatrix: () => measureMatrix(madeUpSweeper(sweeper.ports, 0.12), WINDOW),
  };
}

// A method that brings conditions of its own relies on what they mean; see `family.slow.test.ts`.
const methods = Object.entries(interfaceMethods)
  .filter(([, kind]) => !kind.joints)
  .flatMap(([name, kind]) =>
    (kind.family === 'direct' ? ['none'] : Object.keys(accelerators)).map((accelerator) => [
      name,
      accelerator,
      kind,
    ]),
  );

describe.each(methods)('interface method: %s, accelerator %s', (_name, accelerator, kind) => {
  test.each([
    [2, false],
    [5, false],
    [1, true],
    [2, true],
    [5, true],
  ])(
    'finds g = R(g) in each window, for %i subdomains (periodic: %s)',
    async (subdomains, periodic) => {
      const ports = portLayout(subdomains, periodic);
      const sweeper = madeUpSweeper(ports);
      const method = await kind.create(contextOf(sweeper, accelerators[accelerator]), {});
      for (const steps of [WINDOW, 35, 1]) {
        const [g, image] = [createWaveforms(ports, steps), createWaveforms(ports, steps)];
        const window = { from: 0, to: steps };
        sweeper.d = randomValues(g.length, steps);
        expect(await method.solve(g, window, async () => {})).toBeUndefined();
        await sweeper.sweep(g, image, window, 'committed');
        expectClose(g, image, { absolute: 1e-13 });
      }
    },
  );
});
