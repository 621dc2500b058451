/** What a page is made of. All strings are plain text. */
import type { Figure } from './figure.ts';
import type { FlowScene } from './scene.ts';

export interface Verdict {
  tone: 'good' | 'bad' | 'neutral';
  headline: string;
  detail: string;
}

/** One number that matters. */
export interface Merit {
  label: string;
  value: string;
  unit?: string;
}

/** What the page's script draws. */
export type Drawing = { kind: 'figure'; figure: Figure } | { kind: 'flow'; scene: FlowScene };

export type Block =
  | { kind: 'verdicts'; verdicts: Verdict[] }
  | { kind: 'merits'; merits: Merit[] }
  | { kind: 'warnings'; warnings: readonly string[] }
  | { kind: 'note'; text: string }
  | { kind: 'table'; caption: string; headings: string[]; rows: string[][] }
  /** Side by side, as far as there is room. */
  | { kind: 'grid'; blocks: Block[] }
  /** One at a time, starting with the middle one. */
  | { kind: 'tabs'; tabs: { label: string; blocks: Block[] }[] }
  | Drawing;

/** One without blocks is left out. */
export interface Section {
  title: string;
  blocks: Block[];
}

export function figureGrid(figures: readonly (Figure | undefined)[]): Block[] {
  const blocks = figures.flatMap((figure): Block[] => (figure ? [{ kind: 'figure', figure }] : []));
  return blocks.length ? [{ kind: 'grid', blocks }] : [];
}
