import { brief, counted } from '../describe/text.js';
import type { Eigenvalues, Spectrum } from '../studies/spectrum.js';
import { chart, facts, guide, sections, settingsTable } from './blocks.js';
import type { Chart, Content, Point } from './content.js';

/** The content of `spectrum.json`. */
export interface StoredSpectrum extends Spectrum {
  readonly problem: unknown;
}

const PLAIN = 'I − L';
const PRECONDITIONED = '(I − L₀)⁻¹ (I − L)';
const CIRCLE_SIDES = 120;

function circle(centre: number, radius: number): Point[] {
  return Array.from({ length: CIRCLE_SIDES + 1 }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CIRCLE_SIDES;
    return [centre + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

function pointsOf({ values }: Eigenvalues, shift = 0): Point[] {
  return values.map(({ re, im }) => [re - shift, im]);
}

function overview({ plain, preconditioned }: Spectrum): Chart[] {
  return chart({
    id: 'eigenvalues',
    title: 'Eigenvalues of the interface operator',
    caption: 'The iteration converges if all lie inside the circle, and faster the nearer to 1.',
    shape: 'plane',
    x: { label: 'Re λ' },
    y: { label: 'Im λ' },
    series: [
      guide('|λ − 1| = 1', circle(1, 1)),
      { name: PLAIN, style: 'rings', points: pointsOf(plain) },
      { name: PRECONDITIONED, style: 'dots', points: pointsOf(preconditioned) },
    ],
  });
}

/** A cluster at 1 is a single dot in the overview. */
function closeUp(id: string, name: string, eigenvalues: Eigenvalues): Chart[] {
  const { contraction } = eigenvalues;
  return chart({
    id: `eigenvalues-${id}`,
    title: `${name}, around 1`,
    shape: 'plane',
    x: { label: 'Re λ − 1' },
    y: { label: 'Im λ' },
    series: [
      guide(`|λ − 1| = ${Number(contraction.toPrecision(3))}`, circle(0, contraction)),
      { name: '', style: 'dots', points: pointsOf(eigenvalues, 1) },
    ],
  });
}

export function spectrumReport(spectrum: StoredSpectrum): Content {
  const { step, plain, preconditioned, warnings, problem } = spectrum;
  const contractions = facts([
    [PLAIN, `largest |λ − 1| = ${brief(plain.contraction)}`],
    [PRECONDITIONED, `largest |λ − 1| = ${brief(preconditioned.contraction)}`],
  ]);
  const headline = `${counted(plain.values.length, 'eigenvalue')} at step ${step}`;
  const detail = 'Some lie on or outside the circle, so the plain iteration does not contract.';
  return {
    subject: 'Spectrum',
    verdict:
      plain.contraction < 1 ? { tone: 'good', headline } : { tone: 'doubtful', headline, detail },
    warnings,
    sections: sections(
      ['Eigenvalues', [contractions, ...overview(spectrum)]],
      [
        'Close up',
        [
          ...closeUp('plain', PLAIN, plain),
          ...closeUp('preconditioned', PRECONDITIONED, preconditioned),
        ],
      ],
      ['The problem', [settingsTable(problem)]],
    ),
  };
}
