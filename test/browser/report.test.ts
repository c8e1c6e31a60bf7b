import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { solve } from '../../src/index.js';
import { change, GAUSSIAN, lively } from '../support/problems.js';
import { HOSTILE } from '../support/reports.js';
import { temporaryFolder, waverelax } from '../support/shell.js';
import { studyFolder } from '../support/studies.js';

const STATE = ['space-time', 'state', 'last-state', 'mass-drift', 'energy-drift'];

/** Its centre is at x = 4t. */
const packet = {
  equation: { kinetic: 0.5 },
  domain: { x: { from: -8, to: 12, cells: 4000 } },
  initial: `${GAUSSIAN} * exp(4i*x)`,
  time: { end: 1, step: 0.005 },
  solver: { subdomains: 4 },
};

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** The test fails if the page complains, opens a dialog, or asks for anything but itself. */
async function open(path) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 800 }, offline: true });
  page.setDefaultTimeout(10_000);
  const url = pathToFileURL(path).href;
  const incidents = [];
  page.on('console', (message) => incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('dialog', (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => request.url() === url || incidents.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(incidents).toEqual([]);
  });
  await page.goto(url);
  return page;
}

async function openRun(problem, options) {
  const out = temporaryFolder();
  await solve(problem, { out, ...options }).catch((error) => expect(error.result).toBeDefined());
  return open(join(out, 'report.html'));
}

async function openStudy(command, ...more) {
  const cwd = studyFolder();
  await waverelax([...command.split(' '), ...more, '--out', 'out'], { cwd });
  return open(join(cwd, 'out', 'report.html'));
}

/** The names of the figures that have ticks on both axes, and marks of some size. */
function drawnFigures(page) {
  return page.locator('figure').evaluateAll((figures) =>
    figures.map((figure) => {
      const marks = [
        ...figure.querySelectorAll(
          'g:is([aria-label=line], [aria-label=dot], [aria-label=bar], [aria-label=raster]) > *',
        ),
      ];
      const hasTicks = ['x', 'y'].every((axis) =>
        figure.querySelector(`[aria-label="${axis}-axis tick label"] text`),
      );
      const isSound = !/NaN|Infinity|undefined/.test(figure.innerHTML.replace(/href="[^"]*"/g, ''));
      const isDrawn =
        hasTicks && isSound && marks.some((mark) => mark.getBoundingClientRect().width > 2);
      return isDrawn ? figure.id : `${figure.id} is not drawn`;
    }),
  );
}

/** Where the curve under the slider is highest, as a share of the frame's width. */
function summit(page) {
  return page.locator('#state').evaluate((figure) => {
    const path = [...figure.querySelectorAll('[aria-label=line] path')].at(-1).getAttribute('d');
    const points = path
      .slice(1)
      .split('L')
      .map((pair) => pair.split(',').map(Number));
    const [x] = points.reduce((one, other) => (other[1] < one[1] ? other : one));
    const frame = figure.querySelector('[aria-label=frame]').getBBox();
    return (x - frame.x) / frame.width;
  });
}

/** For the top and the bottom row of the picture: the brightest place, and its brightness. */
function brightest(page) {
  return page.locator('image').evaluate(async (element) => {
    const image = new element.ownerDocument.defaultView.Image();
    image.src = element.href.baseVal;
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d', {
      willReadFrequently: true,
    });
    context.drawImage(image, 0, 0);
    const isFlipped = element.getCTM().d < 0;
    const rows = isFlipped ? [image.height - 1, 0] : [0, image.height - 1];
    return rows.map((row) => {
      const { data } = context.getImageData(0, row, image.width, 1);
      const greens = data.filter((_, at) => at % 4 === 1);
      const green = Math.max(...greens);
      return {
        green,
        place: (greens.indexOf(green) + greens.lastIndexOf(green) + 1) / 2 / image.width,
      };
    });
  });
}

async function saveFigure(page, id) {
  const coming = page.waitForEvent('download');
  await page.locator(`#${id}`).getByText('Save SVG').click();
  const download = await coming;
  const path = join(temporaryFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

test('a run has every figure, and the packet is where theory puts it', async () => {
  const page = await openRun(packet);
  expect(await drawnFigures(page)).toEqual([...STATE, 'residuals', 'time-split']);
  expect(await page.locator('#space-time [aria-description="subdomain cuts"] line').count()).toBe(
    3,
  );
  const [end, start] = await brightest(page);
  expect([start.place, end.place]).toEqual([expect.closeTo(0.4, 2), expect.closeTo(0.6, 2)]);
});

test('the slider, its keys and the Play button move the state', async () => {
  const page = await openRun(packet);
  const slider = page.getByRole('slider');
  expect(await summit(page)).toBeCloseTo(0.6, 2);
  await slider.fill('49');
  await slider.press('ArrowRight');
  expect(await page.locator('#state').textContent()).toContain('Density at t = 0.25');
  expect(await summit(page)).toBeCloseTo(0.45, 2);
  await slider.fill('197');
  await page.getByText('Play').click();
  await page.getByText('Density at t = 1').waitFor();
  expect(await page.locator('#state .controls button').textContent()).toBe('Play');
});

test('both figures of the density can be logarithmic', async () => {
  const page = await openRun(packet);
  for (const id of ['space-time', 'state']) {
    await page.locator(`#${id}`).getByLabel('log scale').check();
    expect(await page.locator(`#${id}`).textContent()).toContain('1e−10');
  }
  expect((await drawnFigures(page)).slice(0, 2)).toEqual(['space-time', 'state']);
});

test('a peak of one node in 100,000 has the brightest colour', async () => {
  const page = await openRun({
    domain: { x: { from: 0, to: 1, cells: 100_000 } },
    initial: 'abs(x - 0.30007) < 1e-6 ? 1 : 0',
    time: { end: 2e-16, step: 1e-16 },
  });
  const peak = { green: 255, place: expect.closeTo(0.3, 2) };
  expect(await brightest(page)).toEqual([peak, peak]);
});

/** Its centre is at (4t, 1 − 3t). Its grid is not a whole number of bins. */
const planePacket = {
  equation: { kinetic: 0.5 },
  domain: { x: { from: -4, to: 8, cells: 160 }, y: { from: -5, to: 5, cells: 100 } },
  initial: 'exp(-(x^2 + (y - 1)^2)/2 + 4i*x - 3i*y)',
  time: { end: 0.25, step: 0.0125 },
  solver: { subdomains: [3, 2] },
};

/** The middle of the brightest pixels of the map, as shares of its frame from the lower left. */
function brightestSpot(page) {
  return page.locator('#density-map image').evaluate(async (element) => {
    const image = new element.ownerDocument.defaultView.Image();
    image.src = element.href.baseVal;
    await image.decode();
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(image, 0, 0);
    const greens = context.getImageData(0, 0, width, height).data.filter((_, at) => at % 4 === 1);
    const least = 0.8 * Math.max(...greens);
    const bright = [...greens.keys()].filter((pixel) => greens[pixel] > least);
    const mean = (of) => bright.reduce((sum, pixel) => sum + of(pixel) + 0.5, 0) / bright.length;
    const box = element.getBBox();
    const { a, d, e, f } = element.getScreenCTM();
    const x = e + a * (box.x + (box.width * mean((pixel) => pixel % width)) / width);
    const y = f + d * (box.y + (box.height * mean((pixel) => Math.floor(pixel / width))) / height);
    const frame = element.closest('figure').querySelector('[aria-label=frame]');
    const { left, bottom, ...size } = frame.getBoundingClientRect().toJSON();
    return [(x - left) / size.width, (bottom - y) / size.height];
  });
}

test('a rectangle has heat maps, and the slider moves the packet as theory does', async () => {
  const page = await openRun(planePacket);
  const maps = ['density-map', 'last-state', 'last-state-phase'];
  const figures = [...maps, 'mass-drift', 'energy-drift', 'residuals', 'time-split'];
  const at = (x, y) => [(x + 4) / 12, (y + 5) / 10].map((share) => expect.closeTo(share, 1.7));
  expect(await drawnFigures(page)).toEqual(figures);
  expect(await page.locator('#density-map [aria-description="subdomain cuts"] line').count()).toBe(
    3,
  );
  expect(await brightestSpot(page)).toEqual(at(1, 0.25));
  await page.getByRole('slider').fill('0');
  expect(await page.locator('#density-map').textContent()).toContain('at t = 0');
  expect(await brightestSpot(page)).toEqual(at(0, 1));
  await page.getByLabel('log scale').check();
  await page.getByLabel('rescale each frame').check();
  expect(await page.locator('#density-map').textContent()).toContain('1e−10');
  expect(await drawnFigures(page)).toEqual(figures);
});

test('a saved figure stands alone', async () => {
  const path = await saveFigure(await openRun(packet), 'space-time');
  expect(path).toMatch(/space-time\.svg$/);
  const saved = await open(path);
  expect(await saved.locator('parsererror').count()).toBe(0);
  const text = await saved.locator(':root').textContent();
  for (const words of ['Density |u|² in space and time', '3 subdomain cuts'])
    expect(text).toContain(words);
  expect(await saved.locator('[aria-label="colour scale"] text').count()).toBeGreaterThan(3);
  expect(await saved.locator(':root > rect').getAttribute('fill')).toBe('white');
  expect(await saved.locator(':root').getAttribute('font-family')).toContain('Helvetica');
  expect(await saved.locator('image').evaluate(({ href }) => href.baseVal)).toMatch(
    /^data:image\/png/,
  );
});

test('a run that did not converge says so at the top and on a saved figure', async () => {
  const solver = { method: 'classical', subdomains: 4, maxIterations: 3 };
  const page = await openRun(change(lively, { solver }));
  const stamp = 'Not converged: max-iterations';
  expect(await page.locator('#verdict.bad strong').textContent()).toBe(stamp);
  expect(await drawnFigures(page)).toEqual([...STATE, 'residuals', 'time-split']);
  expect(readFileSync(await saveFigure(page, 'state'), 'utf8')).toContain(stamp);
});

test.each([
  [
    'windows and levels',
    { solver: { method: 'classical', subdomains: 3, window: 10, levels: 2 } },
    [...STATE, 'residuals', 'iterations', 'time-split'],
  ],
  ['a state of zero', { initial: 0 }, [...STATE, 'time-split']],
  ['one cell and one step', { 'domain.x.cells': 1, 'time.end': 0.01 }, [...STATE, 'time-split']],
  [
    'a state that overflows',
    { 'equation.potential': '199i', 'time.end': 2 },
    [...STATE.filter((name) => name !== 'last-state'), 'time-split'],
  ],
  [
    'a stationary state',
    { time: undefined, groundState: {} },
    ['stationary-state', 'residuals', 'time-split'],
  ],
])('%s is drawn', async (_, changes, figures) => {
  const page = await openRun(change(lively, changes));
  expect(await drawnFigures(page)).toEqual(figures);
  for (const box of await page.getByLabel('log scale').all()) await box.check();
  expect(await drawnFigures(page)).toEqual(figures);
});

test.each([
  [
    'scale problem.json --threads 1,2 --subdomains 2,4 --methods direct,classical --repeats 1',
    ['speed-up', 'efficiency', 'seconds', 'iterations', 'time-split'],
  ],
  [
    'sweep problem.json --vary solver.method=classical,preconditioned --vary equation.kinetic=1:3',
    ['iterations', 'residuals', 'energy', 'seconds'],
  ],
  ['spectrum problem.json', ['eigenvalues', 'eigenvalues-plain', 'eigenvalues-preconditioned']],
])('%s has every figure', async (command, figures) => {
  expect(await drawnFigures(await openStudy(command))).toEqual(figures);
});

test("a user's text stays text in a run", async () => {
  const name = '<img src=x onerror=alert(1)> &amp;';
  const out = join(temporaryFolder(), name);
  const potential = () => '</script><b>'.length;
  const solveByName = () => Promise.reject(new Error(HOSTILE));
  const plugins = [{ methods: { [HOSTILE]: { solve: solveByName } } }];
  const problem = change(lively, {
    'equation.potential': potential,
    solver: { method: HOSTILE, subdomains: 2 },
  });
  await expect(solve(problem, { out, plugins })).rejects.toThrow('fault');
  const page = await open(join(out, 'report.html'));
  expect(await page.locator('h1').textContent()).toContain(name);
  expect(await page.locator('#verdict').textContent()).toContain(HOSTILE);
  expect(await page.locator('td').allTextContents()).toContain(HOSTILE);
  expect(await page.locator('img, b').count()).toBe(0);
});

test("a user's text stays text in a sweep, and in its saved figure", async () => {
  const formula = 'x<1 ? 1 : x>2 ? 2 : 0';
  const markup = '</script><b>\u0001';
  const page = await openStudy(
    'sweep problem.json --vary equation.kinetic=1,2 --vary',
    `equation.potential="${formula}",${markup},x`,
  );
  expect(await page.locator('td').allTextContents()).toContain(markup);
  expect(await page.locator('b').count()).toBe(0);
  const saved = await open(await saveFigure(page, 'energy'));
  expect(await saved.locator('[aria-label=legend]').textContent()).toContain(formula);
});

test('the policy of the page allows no source but its own script, style and pictures', async () => {
  const page = await openRun(lively);
  const policy = await page
    .locator('meta[http-equiv=Content-Security-Policy]')
    .getAttribute('content');
  expect(policy.replace(/'sha256-[^']+'/, 'HASH')).toBe(
    "default-src 'none'; script-src HASH; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'",
  );
  expect(await page.content()).toMatch(/@observablehq\/plot: LICENSE\s+Copyright/);
});
