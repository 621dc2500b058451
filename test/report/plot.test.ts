import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { plotSvg } from '../../src/report/plot.ts';

const parse = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const texts = (document) => [...document.querySelectorAll('text')].map((text) => text.textContent);
const points = [0, 1, 2, NaN, 4, 5].map((y, x) => [x, y]);

describe('plotSvg', () => {
  it('labels the axes, the series and the vertical lines', async () => {
    const document = parse(
      await plotSvg({
        title: 'Damping',
        x: { label: 'Phase', unit: 'degrees' },
        y: { label: 'Work' },
        series: [{ name: 'computed', points, style: 'line-markers' }],
        verticals: [{ x: 2.5, label: 'resonance' }],
      }),
    );
    expect(document.documentElement.getAttribute('xmlns')).toBe('http://www.w3.org/2000/svg');
    expect(texts(document)).toEqual(
      expect.arrayContaining(['Damping', 'Phase (degrees)', 'Work', 'computed', 'resonance']),
    );
    // Five finite points and the legend's; the gap breaks the line in two.
    expect(document.querySelectorAll('circle')).toHaveLength(6);
    expect(document.querySelector('[aria-label=line] path').getAttribute('d').match(/M/g)).toHaveLength(2);
  });

  it("keeps users' text as text", async () => {
    const name = '</text><script>alert("&")</script>';
    const svg = await plotSvg({
      title: `${name}\x1b`,
      x: { label: name },
      y: { label: name },
      series: [{ name, points }],
      verticals: [{ x: 1, label: name }],
    });
    expect(svg).not.toContain('<script');
    expect(svg).not.toContain('\x1b');
    expect(texts(parse(svg)).filter((text) => text.startsWith(name))).toHaveLength(5);
  });
});
