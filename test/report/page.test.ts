import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseHTML } from 'linkedom';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { runPage, writePageOfRun } from '../../src/cli/pages.ts';
import report from '../../src/cli/report.ts';
import { signedVolumes } from '../../src/mesh/cells.ts';
import { coarsened } from '../../src/report/coarsen.ts';
import { cutsOf } from '../../src/report/cuts.ts';
import { flowSection } from '../../src/report/flow-section.ts';
import { formatPage } from '../../src/report/page.ts';
import { cases, stored } from '../export/solutions.ts';
import { cascade, linearStage, newFolder, solved, vane, writeCase } from '../support/cases.ts';
import { phaselag, runCase } from '../support/command.ts';
import { listOf } from '../support/numbers.ts';
import { programPath } from '../support/tools.ts';

const hostile = '</script><img src=x onerror=alert(1)><!-- "&';
const solutions = {};

beforeAll(async () => {
  const stage = linearStage({ title: hostile, harmonics: 1, numerics: { tolerance: 1e-3 } });
  stage.rows[1].name = hostile;
  solutions.stage = await solved(stage);
  for (const kind of ['solid', 'streamSurface', 'axisymmetric']) solutions[kind] = (await stored(kind)).solution;
});

const headlines = (page: string) => [...parseHTML(page).document.querySelectorAll('h3')].map((h) => h.textContent);
const drawingsOf = (page: string) => JSON.parse(parseHTML(page).document.getElementById('drawings')!.textContent!);

function areaOf(places: number[][], triangles: number[]): number {
  return listOf(triangles.length / 3, (t) => triangles.slice(3 * t, 3 * t + 3).map((point) => places[point]))
    .map(([a, b, c]) => Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2)
    .reduce((a, b) => a + b);
}

it('leads with the verdict, and shows no flow of a run that diverged', () => {
  const { stage } = solutions;
  const withSummary = (changes) => runPage({ ...stage, summary: { ...stage.summary, ...changes } });
  expect(headlines(runPage(stage))).toEqual(['Converged', 'Not enough harmonics: 1']);
  expect(headlines(runPage(solutions.solid))).toEqual(['Converged', 'Enough harmonics: 1']);
  expect(headlines(runPage(solutions.streamSurface))).toEqual(['Converged', 'Steady flow']);
  const diverged = withSummary({ converged: false, status: 'diverged', residualDrop: null, warnings: [] });
  expect(headlines(diverged)).toEqual(['Not converged: diverged', '1 harmonic']);
  expect(drawingsOf(diverged).map(({ kind }) => kind)).toEqual(['figure', 'figure']);
});

it('plots the pressures of the blade, with units', () => {
  const [mean, amplitude] = drawingsOf(runPage(solutions.stage))
    .slice(1)
    .map(({ figure }) => figure);
  const { pressure, nodes } = solutions.stage.rows[0].blade;
  const highest = ({ series }) => Math.max(...series.flatMap(({ points }) => points.map(([, y]) => y)));
  const sizes = (h) =>
    listOf(nodes.length, (face) => Math.hypot(...pressure.subarray(2 * (h * nodes.length + face)).slice(0, 2)));
  expect([mean.y.unit, amplitude.y.unit]).toEqual(['kPa', 'Pa']);
  expect((1000 * highest(mean)) / Math.max(...sizes(0))).toBeCloseTo(1, 4);
  expect(highest(amplitude) / Math.max(...sizes(1))).toBeCloseTo(1, 4);
  expect(mean.series.map(({ style }) => style).sort()).toEqual(['dashed', 'line']);
});

it('cuts a cone at its spans, and lays each flat with true angles', () => {
  const cuts = cutsOf(solutions.solid);
  expect(cuts.map(({ label }) => label)).toEqual([10, 30, 50, 70, 90].map((span) => `${span}% span`));
  cuts.forEach(({ rows: [{ places, flattening }] }, c) => {
    // On r = r0 + 0.1 x, the integral of dm / r is ln(r1 / r0) / sin(half angle).
    const first = 0.26 + 0.06 * (0.1 + 0.2 * c);
    const expected = (Math.log(1 + 0.02 / first) * Math.hypot(1, 0.1)) / 0.1 / ((2 * Math.PI) / 20);
    const along = places.map(([x]) => x);
    expect((Math.max(...along) - Math.min(...along)) / flattening.periodicity!.pitch / expected).toBeCloseTo(1, 2);
  });
});

it('a cylindrical stream surface unrolls to its cascade, and a wedge to its meridional plane', () => {
  const [{ places, slice }] = cutsOf(solutions.streamSurface)[0].rows;
  const stretch = (2 * Math.PI * 0.3) / (20 * vane.pitch);
  const plane = signedVolumes(cases.streamSurface().rows[0].mesh).reduce((a, b) => a + Math.abs(b), 0);
  expect(areaOf(places, slice.triangles) / (stretch * plane)).toBeCloseTo(1, 4);
  const [wedge] = cutsOf(solutions.axisymmetric)[0].rows;
  const meridional = signedVolumes(cases.axisymmetric().rows[0].mesh).reduce((a, b) => a + Math.abs(b), 0);
  expect(areaOf(wedge.places, wedge.slice.triangles) / meridional).toBeCloseTo(1, 2);
});

it('a large mesh is thinned to what the page has room for, and leaves no holes', () => {
  const side = 100;
  const places = listOf(side * side, (n) => [n % side, Math.floor(n / side)].map((i) => (i / (side - 1)) ** 2));
  const triangles = listOf(side * (side - 1), (n) => n)
    .filter((n) => (n + 1) % side)
    .flatMap((n) => [n, n + 1, n + side, n + 1, n + side + 1, n + side]);
  const coarse = coarsened(places, triangles, 1500);
  expect(coarse.kept.length).toBeLessThanOrEqual(1500);
  expect(coarse.kept.length).toBeGreaterThan(700);
  expect(areaOf(coarse.kept.map((point) => places[point]), coarse.triangles)).toBeCloseTo(1, 3); // prettier-ignore

  const { stage } = solutions;
  const [{ scene }, note] = flowSection(stage, cutsOf(stage), 'Flow', 10_000).blocks;
  expect(JSON.stringify(scene.surfaces).length).toBeLessThan(1.5 * 10_000);
  expect(note.text).toMatch(/about \d+% of the mesh's points/);
});

it('a page that cannot be made is a warning, and leaves no earlier page', async () => {
  const path = join(newFolder(), 'report.html');
  writeFileSync(path, 'of an earlier run');
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(await writePageOfRun(path, {}, () => Promise.reject(new Error('a fault')))).toEqual([]);
  expect([stderr.mock.calls, existsSync(path)]).toEqual([[[expect.stringMatching(/^Warning: .* a fault/)]], false]);
  stderr.mockRestore();
});

it('`run --no-report` leaves the page out, and `report` makes it afterwards', async () => {
  const path = writeCase(cascade({}, { method: 'steady' }, { cells: [8, 4] }));
  const folder = join(dirname(path), 'out');
  expect((await runCase(path, ['--no-report'])).code).toBe(0);
  expect(existsSync(join(folder, 'report.html'))).toBe(false);

  expect((await phaselag(folder, ['report', 'solution.h5'])).stdout).toBe('Wrote report.html\n');
  expect(headlines(readFileSync(join(folder, 'report.html'), 'utf8'))[0]).toBe('Converged');
  await expect(report(join(folder, 'summary.json'), {})).rejects.toThrow(/not a whole flutter.json/);
  writeFileSync(join(folder, 'odd.html'), readFileSync(join(folder, 'solution.h5')));
  await expect(report(join(folder, 'odd.html'), {})).rejects.toThrow(/is an input/);
});

const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map(programPath).find(Boolean);

describe.skipIf(!executablePath)('in Chromium, without a GPU', () => {
  let browser;
  beforeAll(async () => (browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] })) && undefined);
  afterAll(() => browser.close());

  /** `faults` collects what the console is told, and every request but that for the page. */
  async function opened(html: string) {
    const url = pathToFileURL(join(newFolder(), 'report.html'));
    writeFileSync(url, html);
    const page = await browser.newPage({ offline: true, viewport: { width: 1000, height: 1400 } });
    const faults: string[] = [];
    for (const event of ['console', 'pageerror', 'dialog']) page.on(event, (fault) => faults.push(`${event} ${fault}`));
    page.on('request', (request) => request.url() === url.href || faults.push(request.url()));
    await page.goto(url.href);
    await page.waitForSelector('body[data-drawn]');
    const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
    return { page, faults, picture };
  }

  it('time, field and part each change the picture, and names stay text', async () => {
    const { page, faults, picture } = await opened(runPage(solutions.stage));
    const seen = [await picture()];
    for (const act of [
      () => page.getByLabel('Time').fill('100'),
      () => page.getByLabel('Field').selectOption('Relative Mach number'),
      () => page.getByLabel('Show').selectOption('Unsteady part'),
      () => page.getByLabel('Show').selectOption({ index: 3 }),
      () => page.getByLabel('Zoom in').click(),
    ])
      seen.push(await act().then(picture));
    expect(new Set(seen).size).toBe(seen.length);
    await page.getByRole('button', { name: 'Play' }).click();
    await expect.poll(() => page.getByLabel('Time').inputValue(), { timeout: 30_000 }).not.toBe('100');
    await page.getByRole('button', { name: 'Pause' }).click();

    expect([await page.title(), await page.locator('h1').textContent()]).toEqual([hostile, hostile]);
    expect(await page.locator('svg text').allTextContents()).toEqual(
      expect.arrayContaining([hostile, 'Pressure (kPa)']),
    );
    expect([await page.locator('img').count(), faults]).toEqual([0, []]);
  });

  it('shows the value under the pointer, which behind the shock of a cone is that of Taylor and Maccoll', async () => {
    const { axisymmetric } = solutions;
    const flow = flowSection(axisymmetric, cutsOf(axisymmetric));
    // A small window on the surface of the cone.
    flow.blocks[0].scene.surfaces[0].window = [2.49, 0.91, 2.51, 0.93];
    const { page, faults } = await opened(formatPage('Cone', [flow]));
    await page.getByLabel('Field').selectOption('Static pressure');
    await page.locator('canvas').hover();
    const [value, unit] = (await page.locator('.reading').textContent()).split(' ');
    // The pressure coefficient is 0.3255, and the dynamic pressure 2.8 times the static.
    expect(Math.abs(value / (101325 * (1 + 2.8 * 0.3255)) - 1)).toBeLessThan(0.02);
    expect([unit, faults]).toEqual(['Pa', []]);
  });

  it('offers the spans of a 3D row', async () => {
    const { page, faults, picture } = await opened(runPage(solutions.solid));
    const middle = await picture();
    await page.getByLabel('Span', { exact: true }).selectOption('90% span');
    expect(await picture()).not.toBe(middle);
    await page.getByRole('button', { name: '10% span' }).click();
    await page.locator('.panel').first().locator('svg').last().waitFor();
    expect([await page.locator('.panel:visible').count(), faults]).toEqual([1, []]);
  });
});
