/** The validation suite as one web page that needs no other file. */
import { escaped } from '../formats/markup.ts';
import { plotSvg } from './plot.ts';
import { checkCells, tally, verdictOf, type CaseResult, type SuiteResult } from './validation.ts';

const style = `
body { font: 15px/1.45 system-ui, sans-serif; color: #111; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
section { border-top: 1px solid #ccc; margin-top: 2em; }
p { max-width: 50em; overflow-wrap: anywhere; }
table { border-collapse: collapse; margin: 1em 0; }
th, td { text-align: left; padding: 0.2em 1.5em 0.2em 0; border-bottom: 1px solid #eee; }
.good { color: #00704f; } .bad { color: #b32400; font-weight: 600; } .neutral { color: #666; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); gap: 1em; }
`;

function statusMark(status: string): string {
  const tone = status === 'passed' ? 'good' : status === 'skipped' || status === 'reported' ? 'neutral' : 'bad';
  return `<span class="${tone}">${status}</span>`;
}

/** The cells are markup. */
function table(headings: readonly string[], rows: readonly string[][]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>\n`;
  return rows.length ? `<table>${row('th', headings)}${rows.map((cells) => row('td', cells)).join('')}</table>` : '';
}

async function section(result: CaseResult): Promise<string> {
  const { name, title, status, message, reference, source, notes, checks, figures } = result;
  const paragraph = (heading: string, text?: string): string =>
    text ? `<p><b>${heading}.</b> ${escaped(text)}</p>` : '';
  const rows = checks.map((check) => [...checkCells(check).slice(0, -1).map(escaped), statusMark(verdictOf(check))]);
  return `<section id="${escaped(name)}">
<h2>${escaped(title)}</h2>
<p><code>${escaped(name)}</code>: ${statusMark(status)}${message ? `. ${escaped(message)}` : ''}</p>
${paragraph('Reference', reference)}${paragraph('Source', source)}${paragraph('Notes', notes)}
${table(['Check', 'Measured', 'Tolerance', 'Result'], rows)}
<div class="figures">${(await Promise.all(figures.map(plotSvg))).join('\n')}</div>
</section>`;
}

export async function validationPage(suite: SuiteResult): Promise<string> {
  const overview = suite.cases.map(({ name, title, status, seconds }) => [
    `<a href="#${escaped(name)}">${escaped(name)}</a>`,
    escaped(title),
    statusMark(status),
    seconds.toFixed(1),
  ]);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>phaselag validation</title>
<style>${style}</style>
</head>
<body>
<h1>phaselag validation</h1>
<p>${tally(suite)}. Version ${escaped(suite.version)}, ${escaped(suite.date)}, ${suite.seconds.toFixed(0)} s.</p>
${table(['Case', 'Title', 'Result', 'Seconds'], overview)}
${(await Promise.all(suite.cases.map(section))).join('\n')}
</body>
</html>
`;
}
