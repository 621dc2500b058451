/** The script of a report: draws its figures and its flow, and works its tabs. */
import type { Drawing } from '../blocks.ts';
import { drawFigure } from '../draw-figure.ts';
import { showFlow } from './flow-view.ts';

const drawings = JSON.parse(document.getElementById('drawings')!.textContent!) as Drawing[];

/** Narrower than this, a figure is scaled down whole. */
const narrowestFigure = 380;

function draw(holder: HTMLElement): void {
  const drawing = drawings[Number(holder.dataset.drawing)];
  if (drawing.kind === 'flow') showFlow(holder, drawing.scene);
  else holder.append(drawFigure(drawing.figure, document, Math.max(narrowestFigure, holder.clientWidth - 12)));
}

/** One at a time, so that the top of the page shows at once. */
async function drawVisible(): Promise<void> {
  for (const holder of document.querySelectorAll<HTMLElement>('[data-drawing]')) {
    await new Promise((resume) => setTimeout(resume));
    if (!holder.closest('[hidden]') && !holder.hasChildNodes()) draw(holder);
  }
  document.body.dataset.drawn = 'true';
}

for (const tabs of document.querySelectorAll('.tabs')) {
  const buttons = [...tabs.querySelectorAll(':scope > .choices > button')];
  const panels = [...tabs.querySelectorAll<HTMLElement>(':scope > .panel')];
  for (const chosen of buttons)
    chosen.addEventListener('click', () => {
      buttons.forEach((button, t) => {
        button.setAttribute('aria-pressed', String(button === chosen));
        panels[t].hidden = button !== chosen;
      });
      void drawVisible();
    });
}
void drawVisible();
