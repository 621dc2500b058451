import { expect, it } from 'vitest';
import { summaryText } from '../../src/cli/summary-text.ts';
import { massFlowUnit } from '../../src/report/sweep-plots.ts';
import { stored } from '../export/solutions.ts';

it.each([
  ['annular', ' per m'],
  ['solid', ''],
  ['streamSurface', ''],
])('only a plane flow is per metre of span: %s', async (kind, perSpan) => {
  const { summary } = (await stored(kind)).solution;
  const text = summaryText(summary).join('\n');
  expect(text).toMatch(new RegExp(`Mass flow +[\\d.]+ kg/s${perSpan}\n`));
  if (kind !== 'solid') expect(text).toMatch(new RegExp(` kW${perSpan} (into|out of)`));
  expect(massFlowUnit({ points: [{ summary }] } as never)).toBe(`kg/s${perSpan}`);
});

it.each([
  ['vibrating', 'J per m,'],
  ['solid', 'J,'],
])('and so is its work: %s', async (kind, unit) =>
  expect(summaryText((await stored(kind)).solution.summary).join('\n')).toContain(`${unit} damping`),
);

it('an axisymmetric flow is through the whole circle', async () => {
  const { summary } = (await stored('axisymmetric')).solution;
  expect(massFlowUnit({ points: [{ summary }] } as never)).toBe('kg/s');
});
