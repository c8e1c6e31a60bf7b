// Finds and checks the code that a caller brings. A problem never names a module itself.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../equations/input-error.js';
import { isMapping } from '../../equations/schema-kit.js';
import { type OperatorPlugin, pluginOperators } from '../../transmission/plugin.js';
import type { OperatorTable } from '../../transmission/registry.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';
import { customMethod, type Method } from './custom-method.js';

/** What a plugin module exports. A problem can then choose these by their names. */
export interface Plugin extends OperatorPlugin {
  readonly methods?: Readonly<Record<string, Method>>;
}

/** The path or URL of a module, or its exports. Only a module's conditions can reach other threads. */
export type PluginSource = string | URL | Plugin;

/** What the plugins add. A name of theirs hides one of ours, so that a new one of ours breaks none. */
export interface Extensions {
  readonly operators: OperatorTable;
  readonly methods: Readonly<Record<string, InterfaceMethodKind>>;
  /** The URLs of the modules that have operators. */
  readonly modules: readonly string[];
  /** The names of the operators that no module holds. */
  readonly unsendable: readonly string[];
}

export const NO_EXTENSIONS: Extensions = {
  operators: {},
  methods: {},
  modules: [],
  unsendable: [],
};

/** The names that the plan itself relies on. This list must never grow. */
const RESERVED = [
  ...['auto', 'single-domain', 'direct', 'classical', 'interface-matrix', 'preconditioned'].map(
    (name) => `methods.${name}`,
  ),
  ...['periodic', 'dirichlet', 'neumann', 'robin', 'potential'].map(
    (name) => `transmissions.${name}`,
  ),
];

const REQUIRED = { transmissions: 'create', methods: 'solve' } as const;

function faultOfEntry(entry: unknown, needed: string): string | undefined {
  if (!isMapping(entry) || typeof entry[needed] !== 'function')
    return `must have a function ${needed}`;
  const { options = {} } = entry;
  const isSound =
    isMapping(options) && Object.values(options).every(Number.isFinite) && !('kind' in options);
  return isSound ? undefined : 'must have options that are numbers, and none named kind';
}

function faultOf(plugin: Record<string, unknown>, taken: Set<string>): string | undefined {
  const groups = Object.entries(REQUIRED).filter(([group]) => isMapping(plugin[group]));
  if (groups.length === 0)
    return 'it must export transmissions or methods, each an object of entries by name.';
  for (const [group, needed] of groups) {
    for (const [name, entry] of Object.entries(plugin[group] as object)) {
      const path = `${group}.${name}`;
      const fault = taken.has(path)
        ? 'is a name that is already taken'
        : faultOfEntry(entry, needed);
      if (fault) return `${path} ${fault}.`;
      taken.add(path);
    }
  }
  return undefined;
}

function urlOf(source: string | URL): string {
  return source instanceof URL || source.startsWith('file:')
    ? String(source)
    : pathToFileURL(resolve(source)).href;
}

async function load(
  source: PluginSource,
  taken: Set<string>,
): Promise<{ plugin: Plugin; url?: string }> {
  const url = typeof source === 'string' || source instanceof URL ? urlOf(source) : undefined;
  const plugin: unknown = url
    ? await import(url).catch((error: unknown) => {
        const [cause] = String(error instanceof Error ? error.message : error).split(
          /\n| imported from /,
        );
        throw new InputError('plugin', source, `it could not be loaded. ${cause}`);
      })
    : source;
  const fault = faultOf(plugin as Record<string, unknown>, taken);
  if (fault) throw new InputError('plugin', source, fault);
  return { plugin: plugin as Plugin, url };
}

export async function loadPlugins(sources: readonly PluginSource[] = []): Promise<Extensions> {
  const taken = new Set(RESERVED);
  const loaded = [];
  for (const source of sources) loaded.push(await load(source, taken));
  const methods = loaded.flatMap(({ plugin }) => Object.entries(plugin.methods ?? {}));
  return {
    operators: pluginOperators(loaded.map(({ plugin }) => plugin)),
    methods: Object.fromEntries(methods.map(([name, method]) => [name, customMethod(method)])),
    modules: loaded.flatMap(({ plugin, url }) => (url && plugin.transmissions ? [url] : [])),
    unsendable: loaded.flatMap(({ plugin, url }) =>
      url ? [] : Object.keys(plugin.transmissions ?? {}),
    ),
  };
}
