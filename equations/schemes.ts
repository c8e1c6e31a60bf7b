// The discretisations in space and time, and which solver takes which pair.

/**
 * `line` is the tridiagonal step that can be decomposed. The other two hold the whole line: `stencil`
 * for wide differences and explicit steps, and `fourier` for series.
 */
export type Family = 'line' | 'stencil' | 'fourier';

interface TimeSchemeTraits {
  /** Whether the matrix of a nonlinear step depends on its own result. */
  readonly isImplicit: boolean;
  /** Of a splitting: the parts of the step for which f acts alone, before and after the rest. */
  readonly split?: readonly [before: number, after: number];
}

const traits = (isImplicit: boolean, split?: [number, number]): TimeSchemeTraits => ({
  isImplicit,
  split,
});

export const timeSchemes = {
  midpoint: traits(true),
  relaxation: traits(false),
  'crank-nicolson': traits(true),
  lie: traits(false, [0, 1]),
  strang: traits(false, [0.5, 0.5]),
  yoshida: traits(false),
  'semi-implicit': traits(false),
  'dufort-frankel': traits(false),
  rk4: traits(false),
};

export type TimeScheme = keyof typeof timeSchemes;

/** The time schemes that go with a space scheme. The first is its default. */
type Pairs = Readonly<Partial<Record<TimeScheme, Family>>>;

const TRIDIAGONAL: Pairs = {
  midpoint: 'line',
  relaxation: 'line',
  'crank-nicolson': 'line',
  lie: 'line',
  strang: 'line',
};

const WIDE: Pairs = { midpoint: 'stencil', relaxation: 'stencil', rk4: 'stencil' };

export const spaceSchemes = {
  p1: TRIDIAGONAL,
  fd2: { ...TRIDIAGONAL, 'semi-implicit': 'stencil', 'dufort-frankel': 'stencil', rk4: 'stencil' },
  fd4: WIDE,
  fd6: WIDE,
  fourier: { strang: 'fourier', lie: 'fourier', yoshida: 'fourier' },
} satisfies Record<string, Pairs>;

export type SpaceScheme = keyof typeof spaceSchemes;

/** Nothing, if the two do not go together. */
export function familyOf(space: SpaceScheme, time: TimeScheme): Family | undefined {
  return (spaceSchemes[space] as Pairs)[time];
}
