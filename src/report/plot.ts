/** A figure as a standalone SVG document. */
import type { Figure } from './figure.ts';

export type { Axis, Figure, Series } from './figure.ts';

export async function plotSvg(figure: Figure): Promise<string> {
  // Together these take a good part of a second to load.
  const [{ drawFigure }, { parseHTML }] = await Promise.all([import('./draw-figure.ts'), import('linkedom')]);
  const svg = drawFigure(figure, parseHTML('<html><body></body></html>').document);
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return svg.outerHTML;
}
