import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { parseSection, readSection } from '../../src/formats/section.ts';

const diamond = [
  [1, 0],
  [0.5, 0.1],
  [0, 0],
  [0.5, -0.1],
];

describe('parseSection', () => {
  it.each(
    Object.entries({
      'Selig with a title': 'NACA 0012 AIRFOIL\n1 0\n0.5 0.1\n0 0\n0.5 -.1\n1 0\n',
      'Selig without a title': '1 0\n0.5 0.1\n0 0\n0.5 -0.1',
      'a title that is a number': '2412\n1 0\n0.5 0.1\n0 0\n0.5 -0.1',
      'repeated points and comments': '1 0\n0.5 0.1 # crest\n0 0\n\n# lower\n0 0\n0.5 -0.1\n1 0',
      'CSV with a header': 'x,y\n1,0\n0.5, 0.1\n0,0\n0.5,-0.1\n',
      'Fortran exponents': '1.0D0 0\n5E-1 1d-1\n0 0\n0.5 -0.1',
      'decimal commas': '1,0 0,0\n0,5 0,1\n0,0 0,0\n0,5 -0,1',
      'named columns': 'Y (m),cp,X (m)\n0,1,1\n0.1,2,0.5\n0,3,0\n-0.1,4,0.5',
      'an index column': '1\t1\t0\n2\t0.5\t0.1\n3\t0\t0\n4\t0.5\t-0.1',
      'a constant z': '1 0 7\n0.5 0.1 7\n0 0 7\n0.5 -0.1 7',
      Lednicer: 'title\n3. 3.\n\n0 0\n0.5 0.1\n1 0\n\n0 0\n0.5 -0.1\n1 0\n',
      'Lednicer with one leading edge': '3. 3.\n\n0 0\n0.5 0.1\n1 0\n\n0.5 -0.1\n1 0\n',
      'two surfaces without counts': '0 0\n0.5 0.1\n1 0\n0 0\n0.5 -0.1\n1 0\n',
    }),
  )('reads %s', (_, text) => {
    expect(parseSection(text)).toEqual(diamond);
  });

  it('does not take a first point in whole millimetres for counts', () => {
    expect(parseSection('100 2\n50 10\n0 0\n50 -10\n100 -2')).toHaveLength(5);
  });

  it.each([
    ['', /found 0 distinct points/],
    ['title\n1 0\n0.5 oops\n0 0', /line 3: "0.5 oops" is not a point/],
    ['1 0\n0.5 0.1\n0 0\n0.5 -0.1 3\n1 0', /line 4: found 3 numbers/],
    ['1,0 0,0\n0.5 0,1\n0,0 0,0', /line 1: cannot tell whether the comma in "1,0" is a decimal comma/],
    ['1 0\n0.7 0.1\n0.4 0.1\n0.2 0.07\n0 0\n0.2 -0.05', /seems cut off/],
    ['9. 9.\n0 0\n0.5 0.1\n1 0\n0 0\n0.5 -0.1\n1 0', /announces 9 \+ 9 points, but 6 follow/],
  ])('refuses %j', (text, message) => {
    expect(() => parseSection(text)).toThrow(InputError);
    expect(() => parseSection(text)).toThrow(message);
  });
});

describe('readSection', () => {
  it('names a file that is missing', () => {
    expect(() => readSection('no-such-section.dat')).toThrow(/no-such-section.dat: there is no such file/);
  });

  const [selig, lednicer] = ['selig', 'lednicer'].map((format) => `../shared/files/${format}/n0012.dat`);
  it.skipIf(!existsSync(selig) || !existsSync(lednicer))('reads the same points from both n0012.dat files', () => {
    expect(readSection(selig)).toHaveLength(131);
    expect(readSection(lednicer)).toEqual(readSection(selig));
  });
});
