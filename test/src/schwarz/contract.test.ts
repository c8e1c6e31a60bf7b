// An interface method is given a made-up sweep with no physics in it.

import { describe, test } from 'vitest';
import { interfaceMethods } from '../../../src/schwarz/registry.js';
import {
  createWaveforms,
  OUTSIDE,
  partnerOf,
  portLayout,
  waveformIndex,
} from '../../../subdomains/ports.js';
import { Pacer } from '../../../workers/pacer.js';
import { expectClose } from '../../support/close.js';
import { randomValues } from '../../support/problems.js';

const WINDOW = 40;

/** Each subdomain is a small damped linear filter from its two ports to their partners. */
function madeUpSweeper(ports) {
  const weights = randomValues(4 * ports.count, ports.count).map((value) => 0.15 * value);
  const sweeper = { ports, survey: { amplitude: 1, hasGain: false }, d: undefined };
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
  return Object.assign(sweeper, {
    sweep: (g, result, steps) => apply(g, result, steps, sweeper.d),
    respond: (g, result, steps) => apply(g, result, steps),
    source: (result, steps) => apply(createWaveforms(ports, WINDOW), result, steps, sweeper.d),
  });
}

describe.each(Object.entries(interfaceMethods))('interface method: %s', (_name, kind) => {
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
      const method = await kind.create(sweeper, WINDOW, new Pacer());
      const [g, image] = [createWaveforms(ports, WINDOW), createWaveforms(ports, WINDOW)];
      for (const steps of [WINDOW, 35, 1]) {
        sweeper.d = randomValues(g.length, steps);
        await method.solve(g, steps);
        await sweeper.sweep(g, image, steps);
        const length = waveformIndex(ports, steps, 0);
        expectClose(g.subarray(0, length), image.subarray(0, length), { absolute: 1e-13 });
      }
    },
  );
});
