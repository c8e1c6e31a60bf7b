import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

const EXTENSION = '.yaml';

/** The path of each bundled problem, by its name. */
export function bundledExamples(): Map<string, string> {
  const root = dirname(createRequire(import.meta.url).resolve('waverelax/package.json'));
  const folder = join(root, 'examples');
  const files = readdirSync(folder).filter((file) => file.endsWith(EXTENSION));
  const names = files.map((file) => basename(file, EXTENSION)).sort();
  return new Map(names.map((name) => [name, join(folder, name + EXTENSION)]));
}
