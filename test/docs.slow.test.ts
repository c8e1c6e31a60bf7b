// Runs every example and every snippet of the manual. Commands that would take long are given
// smaller grids or shorter times: support/snippets.ts lists what is appended to which.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PAGES, parsePage, readPage } from './support/pages.js';
import { loadJson, ROOT, runProcess, temporaryFolder, waverelax } from './support/shell.js';
import { examplesRunBy, followPage } from './support/snippets.js';

const pages = await Promise.all(PAGES.map(async (page) => ({ page, ...(await readPage(page)) })));
const examples = readdirSync(join(ROOT, 'examples'));

test.each(pages.filter(({ fences }) => fences.some(({ language }) => language !== 'text')))(
  'the snippets of $page run',
  ({ page, fences }) => followPage(page, fences),
);

const shownExamples = pages.flatMap(({ fences }) => fences.flatMap(examplesRunBy));

test.each(examples.filter((name) => name.endsWith('.yaml') && !shownExamples.includes(name)))(
  '%s runs',
  async (name) => {
    const outcome = await waverelax(['run', name.replace(/\.yaml$/, ''), '--quiet'], {
      cwd: temporaryFolder(),
    });
    // The domain of this one is the paper's, and just too short.
    const stderr =
      name === 'multilevel.yaml' ? expect.stringMatching(/^warning: .* left end.*\n$/) : '';
    expect(outcome).toEqual({ code: 0, stdout: '', stderr });
  },
);

test.each(examples.filter((name) => name.endsWith('.mjs')))('%s runs', async (name) => {
  const outcome = await runProcess(process.execPath, [join(ROOT, 'examples', name)], {
    cwd: temporaryFolder(),
  });
  expect(outcome).toMatchObject({ code: 0, stderr: '' });
});

test('every file among the examples is run, or read by one that is', () => {
  const run = examples.filter((name) => /\.(yaml|mjs)$/.test(name));
  const texts = run.map((name) => readFileSync(join(ROOT, 'examples', name), 'utf8')).join('\n');
  expect(examples.filter((name) => !run.includes(name) && !texts.includes(name))).toEqual([]);
});

function brokenLinks(page, links) {
  return links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split('#').map(decodeURIComponent);
    const target = path === '' ? page : join(dirname(page), path);
    if (anchor === undefined) return !existsSync(join(ROOT, target));
    return !pages.find((other) => other.page === target)?.anchors.includes(anchor);
  });
}

test.each(pages)('the links of $page lead somewhere', ({ page, links }) => {
  expect(brokenLinks(page, links)).toEqual([]);
});

describe('these tests', () => {
  const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;
  const follow = async (text) => followPage('page.md', (await parsePage(text)).fences);

  test('let later snippets see the files of earlier ones', async () => {
    const problem = 'domain: { x: { from: 0, to: 1, cells: 8 } }\ninitial: sin(pi*x)\n';
    const folder = await follow(
      `See \`other.csv\`. Save this\nas \`table.csv\`:\n\n${fence('csv', 'x,V')}` +
        `Put this in \`a.yaml\`:\n\n${fence('yaml', `${problem}time: { end: 0.01, step: 0.01 }`)}` +
        fence(
          'sh',
          "npm ci && npx waverelax run a.yaml \\\n --set 'initial=1 # one' # it's a run",
        ) +
        fence('js', "import fs from 'node:fs';\nfs.copyFileSync('table.csv', 'a.out/copy.csv');"),
    );
    expect(readFileSync(join(folder, 'a.out', 'copy.csv'), 'utf8')).toBe('x,V\n');
    expect(loadJson(folder, 'a.out', 'summary.json').settings.initial).toBe('1 # one');
  });

  test.each([
    ['julia', '1 + 1', 'the language "julia"'],
    ['', 'waverelax examples', 'nothing runs a snippet'],
    ['sh', 'ls', 'neither run nor listed'],
    ['sh', 'waverelax examples | head', 'neither run nor listed'],
    ['sh', 'waverelax run missing.yaml', 'no such file'],
    ['csv', 'x,V', 'Save this as'],
    ['js', 'missing();', 'page.md:1'],
  ])('fail on the %s snippet %s', async (language, text, message) => {
    await expect(follow(fence(language, text))).rejects.toThrow(message);
  });

  test('find a link to no file, and one to no heading', async () => {
    const { links } = await parsePage(
      '[a](none.md) ![b](none.png) [c](api.md#none) [d](#formulas) [e](../LICENSE) `[f](g)`',
    );
    expect(brokenLinks('docs/formulas.md', links)).toEqual(['none.md', 'none.png', 'api.md#none']);
  });
});
