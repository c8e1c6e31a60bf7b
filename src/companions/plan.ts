// From the problem of a companion equation to a run that is known to fit.

import { InputError } from '../../equations/input-error.js';
import { periodCount, timeStep } from '../../equations/time-grid.js';
import { finish } from '../../numerics/sliced.js';
import type { Ranks } from '../../workers/ranks.js';
import { componentCount } from '../describe/geometries.js';
import { checkNodesDiffer, planGrid, planTime, type Warn } from '../plan/axes.js';
import { requireMemory } from '../plan/memory.js';
import { checkProblem, givenAt } from '../problem/check.js';
import { fingerprintsOf } from '../run/fingerprints.js';
import type { SelfDescribedPlan } from '../run/plan.js';
import type { Companion, Context, Model } from './companion.js';
import { CompanionEvolution } from './evolution.js';
import { equationRows, fieldsOf, recordChoice, recordSettings } from './record.js';
import type { CommonProblem } from './sections.js';

function planGrids({ domain }: CommonProblem, warn: Warn): Context['grids'] {
  return (['x', 'y'] as const).flatMap((name) => {
    const x = domain[name];
    if (!x) return [];
    const grid = planGrid({ x }, domain.boundary.kind === 'periodic', warn, name);
    checkNodesDiffer({ x }, grid, name);
    return [grid];
  });
}

function warningsOf({ start, view, warnings = [] }: Model): string[] {
  return [...warnings, ...view.doubts(start)];
}

export function companionPlanner<Problem extends CommonProblem>(
  companion: Companion<Problem>,
): (given: unknown, ranks: Ranks) => SelfDescribedPlan {
  return (given, ranks) => {
    const warnings: string[] = [];
    const warn: Warn = (message) => void warnings.push(message);
    const isPlane = givenAt(given, 'domain.y') !== undefined;
    const problem = checkProblem(given, (kit) => companion.schema({ kit, isPlane }), warn);
    if (ranks.count > 1) {
      const key = problem.equation.kind === 'schrodinger' ? 'scheme.space' : 'equation.kind';
      throw new InputError(
        key,
        givenAt(given, key),
        'it runs in one process, and not on several ranks.',
      );
    }
    const grids = planGrids(problem, warn);
    const time = planTime(problem.time, warn);
    const context = { problem, grids, time, ranks, warn };
    const draft = companion.draft(context);
    const settings = recordSettings(context, draft);
    return {
      ...{ problem, settings, warnings, ranks },
      grid: grids[0],
      otherAxes: grids.slice(1),
      components: componentCount(settings),
      memoryBytes: requireMemory(draft.demands),
      steps: time.steps,
      snapshots: 1 + periodCount(time, settings.output.every),
      levels: 1,
      isStationary: false,
      reportsFlows: false,
      equationRows: equationRows(problem, draft),
      fingerprints: () => fingerprintsOf(fieldsOf(problem), grids, timeStep(time)),
      inspect: () => warningsOf(finish(draft.build())),
      async start(pacer) {
        const model = await pacer.run(draft.build());
        const space = recordChoice(model.space ?? draft.scheme.space);
        return {
          settings: { ...settings, scheme: { ...settings.scheme, space } },
          warnings: warningsOf(model),
          evolution: new CompanionEvolution(await model.run(pacer), model, context),
        };
      },
    };
  };
}
