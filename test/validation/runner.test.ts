import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser, parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { junitXml } from '../../src/report/junit.ts';
import { validationPage } from '../../src/report/validation-page.ts';
import { suiteDocument } from '../../src/report/validation.ts';
import { loopError } from '../../validation/agard/loops.ts';
import { polar } from '../../validation/measures.ts';
import { findFiles, runSuite, selectCases } from '../../validation/runner.ts';
import { newFolder } from '../support/cases.ts';

const named = (name, run, more = {}) => ({ name, title: name, reference: 'r', source: 's', run, ...more });
const good = named('good', async (trial) => trial.atMost('error', 1, 2), { quick: true });
const statuses = ({ cases }) => cases.map(({ status }) => status);

describe('the runner', () => {
  it('goes on after each kind of failure, and keeps the checks made before it', async () => {
    const result = await runSuite(
      [
        named('miss', async (trial) => trial.compare('load', 0.9, 1, 5)),
        named('not a number', async (trial) => trial.atMost('error', NaN, 1)),
        named('stopped short', async (trial) => {
          trial.atLeast('order', 2, 1.8);
          await trial.solve('../stages/radial-stage.yaml', { method: 'steady', 'numerics.maxIterations': 1 });
        }),
        named('lost', (trial) => trial.solve('absent.yaml')),
        named('broken', async () => [][0].value),
        named('idle', async (trial) => trial.report('figure', 1)),
        { ...good, needs: ['absent.su2'] },
        good,
      ],
      { threads: 1 },
    );
    expect(statuses(result)).toEqual([
      'missed',
      'missed',
      'not converged',
      'bad input',
      'fault',
      'fault',
      'skipped',
      'passed',
    ]);
    expect(result.cases[2].checks).toHaveLength(1);
    expect(suiteDocument(result)).toMatchObject({ passed: false });

    const xml = new DOMParser().parseFromString(junitXml(result), 'text/xml');
    const counts = ['tests', 'failures', 'errors', 'skipped'].map((key) =>
      Number(xml.documentElement.getAttribute(key)),
    );
    expect(counts).toEqual([9, 2, 4, 1]);
    expect(['testcase', 'failure', 'error', 'skipped'].map((tag) => xml.querySelectorAll(tag).length)).toEqual(counts);
  });

  it('compares phases across the cut at 180 degrees', async () => {
    const run = async (trial) => trial.compareHarmonic('load', polar(2.02, -179), polar(2, 178), 2, 2);
    const [{ status, checks }] = (await runSuite([named('phase', run)])).cases;
    expect(checks.map(({ value }) => value)).toEqual([expect.closeTo(1, 9), expect.closeTo(3, 9)]);
    expect(status).toBe('missed');
  });

  it('picks cases by name or by speed', () => {
    const all = [named('slow', good.run), good];
    expect(selectCases(all, [])).toEqual(all);
    expect(selectCases(all, [], true)).toEqual([good]);
    expect(selectCases(all, ['good', 'good'])).toEqual([good]);
    expect(() => selectCases(all, ['slow'], true)).toThrow(/Leave out --quick/);
  });

  it('finds outside files in folders below', () => {
    const folder = newFolder();
    mkdirSync(join(folder, 'a/b'), { recursive: true });
    mkdirSync(join(folder, 'wing.su2'));
    writeFileSync(join(folder, 'a/b/wing.su2'), '');
    const found = findFiles(folder, [{ ...good, needs: ['wing.su2', 'absent.su2'] }]);
    expect(found).toEqual({ 'wing.su2': join(folder, 'a/b/wing.su2') });
  });

  it('keeps text as text in the page and the XML', async () => {
    const text = '"><script>&amp;</script>';
    const result = await runSuite([
      named(text, async (trial) => {
        trial.atMost(text, 1, 0, text);
        throw new Error(`${text}\0`);
      }),
    ]);
    const { document } = parseHTML(await validationPage(result));
    expect(document.querySelector('script')).toBeNull();
    expect(document.querySelector('h2').textContent).toBe(text);
    expect(junitXml(result)).not.toMatch(/<script|&amp;|\0/);
  });
});

describe('the error of a loop', () => {
  it('tells the rising stroke from the falling one', () => {
    // A load equal to the rate of the incidence 1 + 2 cos(phase).
    const rate = (phase) => -Math.sin((phase * Math.PI) / 180);
    const motion = { mach: 0.5, mean: 1, amplitude: 2, reducedFrequency: 0.1 };
    expect(
      loopError(motion, rate, [
        [1, 1, 1],
        [1, -1, -1],
        [3.1, 1, 0],
      ]),
    ).toBeCloseTo(0, 12);
    expect(loopError(motion, rate, [[1, -1, 1]])).toBeCloseTo(2, 12);
  });
});
