// Predicts the time on p threads from the phases of runs on fewer. With a load n, which is 1 under
// strong scaling and p under weak, and sweeps that grow as w = p^α,
//
//     setup, output   n (a + b/p) + c        Amdahl's law; each phase has an a, b and c of its own
//     local           n w (a + b/p) + c      a is what the threads compete for, such as memory
//     interface       n w a
//     waiting         local · (⌈S/p⌉ p/S − 1) + n w a log₂(p)/p        for S subdomains
//
// c is the price of having workers at all, which start side by side. One thread does not pay it.
//
// Over r ranks nothing is serial, and more machines bring more memory:
//
//     setup, output   n b/p + c
//     local           n w b/p
//     interface       n w b (2/r + r/S)      its own subdomains twice, and the system of all ranks
//     waiting         as above, and the network
//
// Every coefficient is a least-squares fit, and none is negative.

import { dot, leastSquares, nonNegativeFit } from './least-squares.js';

export const PHASES = ['setup', 'local', 'interface', 'waiting', 'output'] as const;

export type PhaseSeconds = Readonly<Record<(typeof PHASES)[number], number>>;

export interface Scale {
  /** Of all ranks. */
  readonly threads: number;
  readonly ranks?: number;
  readonly subdomains: number;
  readonly load: number;
}

export interface Sample extends Scale, PhaseSeconds {
  readonly sweeps: number;
}

type Term = (scale: Scale) => number;

function fit(
  samples: readonly Sample[],
  terms: readonly Term[],
  secondsOf: (sample: Sample) => number,
): Term {
  const columns = terms.map((term) => samples.map(term));
  const coefficients = nonNegativeFit(columns, samples.map(secondsOf));
  const termsAt = (scale: Scale): number[] => terms.map((term) => term(scale));
  return (scale) => dot(coefficients, termsAt(scale));
}

/** Only a run without workers can tell their price from the other two terms. */
function amdahlTerms(samples: readonly Sample[], size: Term): Term[] {
  const terms: Term[] = [size, (scale) => size(scale) / scale.threads];
  const hasWorkers: Term = ({ threads }) => Number(threads > 1);
  return samples.every(hasWorkers) ? terms : [...terms, hasWorkers];
}

/** n w. Sweeps that fall with the threads are not trusted to go on falling. */
function fitWork(samples: readonly Sample[]): Term {
  const [, exponent] = leastSquares(
    [samples.map(() => 1), samples.map(({ threads }) => Math.log(threads))],
    samples.map(({ sweeps }) => Math.log(sweeps || 1)),
  );
  return ({ load, threads }) => load * threads ** Math.max(0, exponent);
}

/** How much longer than the mean the thread with the most subdomains works. */
function imbalance({ threads, subdomains }: Scale): number {
  return (Math.ceil(subdomains / threads) * threads) / subdomains - 1;
}

function fitJitter(samples: readonly Sample[], work: Term): Term {
  return fit(
    samples,
    [(scale) => (work(scale) * Math.log2(scale.threads)) / scale.threads],
    (sample) => sample.waiting - sample.local * imbalance(sample),
  );
}

/** It needs two samples or more, each on a count of threads of its own. */
export function fitCostModel(samples: readonly Sample[]): (scale: Scale) => PhaseSeconds {
  const work = fitWork(samples);
  const onceARun = amdahlTerms(samples, ({ load }) => load);
  const setup = fit(samples, onceARun, (sample) => sample.setup);
  const output = fit(samples, onceARun, (sample) => sample.output);
  const local = fit(samples, amdahlTerms(samples, work), (sample) => sample.local);
  const between = fit(samples, [work], (sample) => sample.interface);
  const jitter = fitJitter(samples, work);
  return (scale) => ({
    setup: setup(scale),
    local: local(scale),
    interface: between(scale),
    waiting: local(scale) * imbalance(scale) + jitter(scale),
    output: output(scale),
  });
}

/**
 * Assumed, since runs on one machine cannot show it: a sweep waits for four exchanges among all ranks,
 * each of log₂ r hops of 5 µs.
 */
const NETWORK_SECONDS_IN_HOP = 4 * 5e-6;

/** The same over ranks. One rank does other work than several, so it counts for the set-up alone. */
export function fitRankModel(samples: readonly Sample[]): (scale: Scale) => PhaseSeconds {
  const work = fitWork(samples);
  const shared = samples.filter(({ ranks = 1 }) => ranks > 1);
  const onceARun: Term[] = [({ load, threads }) => load / threads, () => 1];
  const setup = fit(samples, onceARun, (sample) => sample.setup);
  const output = fit(samples, onceARun, (sample) => sample.output);
  const local = fit(shared, [(scale) => work(scale) / scale.threads], (sample) => sample.local);
  const solves: Term = ({ ranks = 1, subdomains }) => 2 / ranks + ranks / subdomains;
  const between = fit(
    shared,
    [(scale) => work(scale) * solves(scale)],
    (sample) => sample.interface,
  );
  const sweeps = fit(shared, [(scale) => work(scale) / scale.load], (sample) => sample.sweeps);
  const jitter = fitJitter(shared, work);
  const network: Term = (scale) =>
    NETWORK_SECONDS_IN_HOP * sweeps(scale) * Math.log2(scale.ranks ?? 1);
  return (scale) => ({
    setup: setup(scale),
    local: local(scale),
    interface: between(scale),
    waiting: local(scale) * imbalance(scale) + jitter(scale) + network(scale),
    output: output(scale),
  });
}
