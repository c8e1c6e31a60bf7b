// The text of a function does not show the variables that it uses, so a checkpoint tries it at some nodes.

export const PROBES = 1024;

/** Each node gets one of these times, in steps, and one of these densities. The counts share no factor. */
export const PROBE_STEPS = [0, 1, 3, 10, 37, 150, 700, 3000, 17_000, 90_000, 500_000];
export const PROBE_DENSITIES = [1, 0.03, 0.4, 7];

export function spellProbes(valueAt: (index: number) => unknown): string {
  const values = Array.from({ length: PROBES }, (_, index) => {
    try {
      return valueAt(index);
    } catch {
      return null;
    }
  });
  return JSON.stringify(values, (_, value: unknown) =>
    typeof value === 'number' ? value.toPrecision(10) : value,
  );
}
