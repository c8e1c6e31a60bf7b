import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runProcess, temporaryFolder, waverelax } from './support/shell.js';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

function snippets(language) {
  const fence = new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g');
  return pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(fence)].map(([, text]) => ({ page, text })),
  );
}

test.each(snippets('yaml'))('the problem file in $page runs', async ({ text }) => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'problem.yaml'), text);
  expect(await waverelax(['run', 'problem.yaml', '--quiet'], { cwd })).toEqual({
    code: 0,
    stdout: '',
    stderr: '',
  });
});

test.each(snippets('ts'))('the script in $page runs', async ({ text }) => {
  const outcome = await runProcess(process.execPath, ['--input-type=module', '-e', text], {
    cwd: ROOT,
  });
  expect(outcome).toMatchObject({ code: 0, stderr: '' });
});
