// The script of report.html. It runs in a browser, and draws what `content.ts` describes.

import type { Block, Report, Section, Verdict } from '../content.js';
import { drawBars } from './bars.js';
import { drawChart } from './chart.js';
import { html } from './dom.js';
import { Figure } from './figure.js';
import { drawHeatMap } from './heat-map.js';
import { densityMapFigure } from './map-player.js';
import { densityFigures } from './player.js';
import { STYLE } from './style.js';
import { drawTable } from './table.js';

const CREDIT =
  'Made by waverelax, and drawn with Observable Plot and D3. Their licences are in the source of this page.';

function drawBlock(block: Block, stamp?: string): HTMLElement[] {
  switch (block.kind) {
    case 'chart':
      return [new Figure({ ...block, stamp }).show(drawChart(block)).element];
    case 'bars':
      return [new Figure({ ...block, stamp }).show(drawBars(block)).element];
    case 'density':
      return densityFigures(block, stamp);
    case 'density-maps':
      return [densityMapFigure(block, stamp)];
    case 'heat-map':
      return [new Figure({ ...block, stamp }).show(drawHeatMap(block)).element];
    case 'table':
      return [drawTable(block)];
    case 'remark':
      return [html('p', { class: 'wide caption' }, block.text)];
  }
}

/** One figure that cannot be drawn must not take the others with it. */
function attemptBlock(block: Block, stamp?: string): HTMLElement[] {
  try {
    return drawBlock(block, stamp);
  } catch (error) {
    console.error(error);
    return [
      html('p', { class: 'notice doubtful' }, `A figure could not be drawn: ${String(error)}`),
    ];
  }
}

function drawSection({ heading, blocks }: Section, stamp?: string): HTMLElement {
  const drawn = blocks.flatMap((block) => attemptBlock(block, stamp));
  return html('section', {}, html('h2', {}, heading), html('div', { class: 'blocks' }, ...drawn));
}

function drawVerdict({ tone, headline, detail }: Verdict): HTMLElement {
  const more = detail ? html('p', {}, detail) : '';
  return html(
    'div',
    { id: 'verdict', class: `notice ${tone}` },
    html('strong', {}, headline),
    more,
  );
}

function drawReport({ name, subject, verdict, warnings, sections }: Report): HTMLElement {
  return html(
    'main',
    {},
    html('h1', {}, name, ' ', html('small', {}, subject)),
    drawVerdict(verdict),
    ...warnings.map((warning) => html('div', { class: 'notice doubtful' }, `Warning: ${warning}`)),
    ...sections.map((section) => drawSection(section, verdict.stamp)),
    html('footer', {}, CREDIT),
  );
}

const report = JSON.parse(document.getElementById('report')?.textContent ?? '') as Report;
document.title = [report.verdict.stamp, report.name, 'waverelax'].filter(Boolean).join(' · ');
document.head.append(html('style', {}, STYLE));
document.body.append(drawReport(report));
