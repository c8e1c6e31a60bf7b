import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../support/close.js';
import { LONG_DOMAIN } from '../../support/reference-values.js';
import { loadJson, loadNpy, ROOT, temporaryFolder, waverelax } from '../../support/shell.js';

describe('run', () => {
  test('shows progress on stderr and the result on stdout, and writes the folder', async () => {
    const cwd = temporaryFolder();
    const { code, stdout, stderr } = await waverelax(['run', 'long-domain', '--threads', '2'], {
      cwd,
    });
    expect(code).toBe(0);
    expect(stderr).toContain('100%  step 500/500');
    expect(stdout).toMatch(/converged at t = 0.5[^]*2 threads[^]*long-domain.out/);
    const { data } = loadNpy(cwd, 'long-domain.out', 'final.npy');
    expectClose(data.subarray(2 * LONG_DOMAIN.node, 2 * LONG_DOMAIN.node + 2), LONG_DOMAIN.value, {
      absolute: 1e-8,
    });
  });

  test('--json prints the summary, --quiet prints nothing, and --force replaces', async () => {
    const out = temporaryFolder();
    const args = [
      'run',
      'long-domain',
      '--out',
      out,
      '--set',
      'time.end=0.01',
      '--set',
      'solver.transmission.p=44',
      '--quiet',
    ];
    const first = await waverelax([...args, '--json']);
    expect(JSON.parse(first.stdout)).toEqual(loadJson(out, 'summary.json'));
    expect(JSON.parse(first.stdout)).toMatchObject({
      steps: 10,
      settings: { solver: { transmission: { p: 44 } } },
    });
    expect(await waverelax(args)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/--force/),
    });
    expect(await waverelax([...args, '--force'])).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('a failed run is exit 1, with its status in the summary', async () => {
    const args = [
      'run',
      'long-domain',
      '--set',
      'solver={ method: classical, maxIterations: 2 }',
      '--json',
      '--quiet',
    ];
    const { code, stdout, stderr } = await waverelax(args, { cwd: temporaryFolder() });
    expect([code, JSON.parse(stdout).status]).toEqual([1, 'max-iterations']);
    expect(stderr).toMatch(/^error: max-iterations: .*Raise that limit.*\n$/);
  });

  test('goes on when the reader of its messages has left', async () => {
    const out = temporaryFolder();
    const started = (child) => [child.stdout, child.stderr].forEach((stream) => stream.destroy());
    expect((await waverelax(['run', 'long-domain', '--out', out], { started })).code).toBe(0);
    expect(loadJson(out, 'summary.json').status).toBe('converged');
  });

  test.skipIf(process.platform === 'win32').each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s stops it in good order', async (signal, code) => {
    const out = temporaryFolder();
    const started = (child) => child.stderr.once('data', () => child.kill(signal));
    const outcome = await waverelax(
      ['run', 'long-domain', '--out', out, '--threads', '2', '--set', 'time.end=1e6'],
      { started },
    );
    expect(outcome.code).toBe(code);
    expect(loadJson(out, 'summary.json').status).toBe('aborted');
  });
});

describe.each(['run', 'check'])('bad input to %s is one line, exit 2 and no output', (command) => {
  test.each([
    ['long-domain --set solver.windw=3', 'solver.windw = 3: unknown key. Did you mean "window"?'],
    ['long-domain --threads two', 'solver.threads = "two"'],
    [
      'long-domain --threads 2 --set time.step=0.3 --set equation.potential=1/(x-20)',
      'not finite at x = 20',
    ],
    ['long-domain --set domain.x.cells=1e13', 'of memory'],
    ['long-domain --set time', '--set = "time": must be path=value'],
    ['long-domain --colour', "unknown option '--colour'"],
    ['absent.yaml', 'file = "absent.yaml": there is no such file.'],
  ])('%s', async (args, message) => {
    const cwd = temporaryFolder();
    const { code, stdout, stderr } = await waverelax([command, ...args.split(' ')], { cwd });
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toContain(message);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

test('check shows the equation as read and the plan, and writes nothing', async () => {
  const cwd = temporaryFolder();
  const { code, stdout } = await waverelax(
    ['check', 'long-domain', '--set', 'equation.potential=2x**2'],
    { cwd },
  );
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /V\(x\) +2 \* x \^ 2\n[^]*42,000 cells[^]*500 steps[^]*direct, \d+ subdomains[^]*memory +about \d+ MB/,
  );
  expect(readdirSync(cwd)).toEqual([]);
});

describe('examples', () => {
  async function runPrinted(name) {
    const cwd = temporaryFolder();
    const { stdout } = await waverelax(['examples', name]);
    expect(stdout).toBe(readFileSync(join(ROOT, 'examples', `${name}.yaml`), 'utf8'));
    writeFileSync(join(cwd, 'mine.yaml'), stdout);
    expect(await waverelax(['run', 'mine.yaml', '--quiet'], { cwd })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    const [x, final] = ['x.npy', 'final.npy'].map((file) => loadNpy(cwd, 'mine.out', file).data);
    return { x, density: x.map((_, node) => final[2 * node] ** 2 + final[2 * node + 1] ** 2) };
  }

  test('lists the bundled problems, and refuses another name', async () => {
    const { stdout } = await waverelax(['examples']);
    expect(
      stdout
        .trimEnd()
        .split('\n')
        .map((line) => line.split(' ')[0]),
    ).toEqual(
      readdirSync(join(ROOT, 'examples'))
        .flatMap((name) => /^(.*)\.yaml$/.exec(name)?.[1] ?? [])
        .sort(),
    );
    expect(await waverelax(['examples', 'barier'])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Did you mean "barrier"/),
    });
  });

  test('barrier lets through what the textbook formula gives', async () => {
    const { x, density } = await runPrinted('barrier');
    const passed = 0.01 * density.reduce((sum, value, node) => sum + (x[node] > 0 ? value : 0), 0);
    let expected = 0;
    for (let k = 2.0005; k < 4; k += 0.001) {
      const gap = 10 - k * k;
      const wave = gap > 0 ? Math.sinh(Math.sqrt(gap)) : Math.sin(Math.sqrt(-gap));
      const weight = (5 / Math.sqrt(Math.PI)) * Math.exp(-25 * (k - 3) ** 2);
      expected += (0.001 * weight) / (1 + (25 * wave * wave) / (k * k * Math.abs(gap)));
    }
    expectClose(passed, expected, { relative: 2e-3 });
  });

  test.each([
    // A force 5t moves the centre by 5t³/3, beside the 40t of its own speed.
    ['ramp', 5 / 24],
    ['soliton', 0],
  ])('%s moves its packet as Newton says', async (name, push) => {
    const { x, density } = await runPrinted(name);
    const centre =
      density.reduce((sum, value, node) => sum + value * x[node], 0) /
      density.reduce((sum, value) => sum + value);
    // The midpoint rule slows a wave of frequency ω by the factor 1 + (ωΔt/2)².
    expectClose(centre, -10 + (20 + push) / 1.04, { absolute: 0.04 });
  });

  test('quench swings the centre as a classical particle would', async () => {
    const cwd = temporaryFolder();
    expect(await waverelax(['run', 'quench', '--set', 'time.end=pi'], { cwd })).toMatchObject({
      code: 0,
    });
    const [x, final] = ['x.npy', 'final.npy'].map((file) => loadNpy(cwd, 'quench.out', file).data);
    const moment = x.reduce(
      (sum, at, node) => sum + at * (final[2 * node] ** 2 + final[2 * node + 1] ** 2),
      0,
    );
    // By Kohn's theorem the centre is at 1 − cos t, whatever the repulsion.
    expectClose(moment * (x[1] - x[0]), 2, { absolute: 1e-4 });
  });

  test('optical-lattice prints the energy and the chemical potential', async () => {
    const { stdout } = await waverelax(['run', 'optical-lattice'], { cwd: temporaryFolder() });
    expect(stdout).toMatch(/energy +26\.49290/);
    expect(stdout).toMatch(/mu +37\.84225/);
  });

  test('revival gathers the packet on the far side', async () => {
    const { x, density } = await runPrinted('revival');
    expectClose(
      density,
      x.map((at) => Math.exp(-8 * (Math.abs(at) - Math.PI) ** 2)),
      { absolute: 1e-3 },
    );
  });
});
