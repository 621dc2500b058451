/** Sections as one web page that needs no other file. Text is written here; the page's script draws the rest. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { escaped } from '../formats/markup.ts';
import { packageRoot, packageVersion } from '../package-root.ts';
import type { Block, Drawing, Section } from './blocks.ts';
import { pageStyle } from './page-style.ts';

function each<T>(items: readonly T[], markupOf: (item: T, index: number) => string): string {
  return items.map(markupOf).join('');
}

function wrapped(name: string, markup: string): string {
  return markup && `<div class="${name}">${markup}</div>\n`;
}

function tableMarkup({ caption, headings, rows }: Extract<Block, { kind: 'table' }>): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${each(cells, (cell) => `<${tag}>${escaped(cell)}</${tag}>`)}</tr>\n`;
  const body = each(rows, (cells) => row('td', cells));
  return wrapped('card', `<table><caption>${escaped(caption)}</caption>${row('th', headings)}${body}</table>`);
}

function tabsMarkup({ tabs }: Extract<Block, { kind: 'tabs' }>, drawings: Drawing[]): string {
  const first = tabs.length >> 1;
  const buttons = each(tabs, ({ label }, t) => `<button aria-pressed="${t === first}">${escaped(label)}</button>`);
  const panels = each(
    tabs,
    ({ blocks }, t) => `<div class="panel"${t === first ? '' : ' hidden'}>${blocksMarkup(blocks, drawings)}</div>`,
  );
  return wrapped('tabs', wrapped('choices', buttons) + panels);
}

/** Figures that come in threes stand three abreast. */
function gridClass(blocks: readonly Block[]): string {
  return blocks.length % 3 === 0 && blocks.every(({ kind }) => kind === 'figure') ? 'grid threes' : 'grid';
}

/** Adds what the script is to draw to `drawings`. */
function blockMarkup(block: Block, drawings: Drawing[]): string {
  switch (block.kind) {
    case 'verdicts':
      return wrapped(
        'verdicts',
        each(block.verdicts, ({ tone, headline, detail }) =>
          wrapped(`verdict ${tone}`, `<h3>${escaped(headline)}</h3><p>${escaped(detail)}</p>`),
        ),
      );
    case 'merits':
      return wrapped(
        'merits',
        each(block.merits, ({ label, value, unit = '' }) =>
          wrapped('card', `<small>${escaped(label)}</small><b>${escaped(value)}</b> ${escaped(unit)}`),
        ),
      );
    case 'warnings':
      return each(block.warnings, (warning) => `<p class="warning">${escaped(warning)}</p>\n`);
    case 'note':
      return `<p class="note">${escaped(block.text)}</p>\n`;
    case 'table':
      return tableMarkup(block);
    case 'grid':
      return wrapped(gridClass(block.blocks), blocksMarkup(block.blocks, drawings));
    case 'tabs':
      return tabsMarkup(block, drawings);
    default:
      return `<div class="card ${block.kind}" data-drawing="${drawings.push(block) - 1}"></div>\n`;
  }
}

function blocksMarkup(blocks: readonly Block[], drawings: Drawing[]): string {
  return each(blocks, (block) => blockMarkup(block, drawings));
}

export function formatPage(title: string, all: readonly Section[]): string {
  const sections = all.filter(({ blocks }) => blocks.length);
  const drawings: Drawing[] = [];
  const body = each(
    sections,
    (section, s) =>
      `<section id="s${s}"><h2>${escaped(section.title)}</h2>\n${blocksMarkup(section.blocks, drawings)}</section>\n`,
  );
  const script = readFileSync(new URL('dist/page.js', packageRoot), 'utf8');
  const hash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${pageStyle}</style>
</head>
<body>
<header><h1>${escaped(title)}</h1>
<nav>${each(sections.slice(1), (section, s) => `<a href="#s${s + 1}">${escaped(section.title)}</a>`)}</nav></header>
<main>
<noscript><p class="warning">The pictures and plots need JavaScript.</p></noscript>
${body}</main>
<footer>Made by phaselag ${packageVersion()}. Amplitudes are peak values, and q(t) is the sum of Re(q<sub>n</sub> exp(+i 2π f<sub>n</sub> t)).</footer>
<script type="application/json" id="drawings">${JSON.stringify(drawings).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
