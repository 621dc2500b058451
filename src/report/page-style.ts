export const pageStyle = `
:root { --ink: #17212b; --soft: #5b6875; --line: #dde3e9; --accent: #0b62a4; --side: max(20px, 50vw - 640px); }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; font: 15px/1.45 system-ui, "Liberation Sans", sans-serif; color: var(--ink); background: #f3f5f8; }
header { padding: 22px var(--side) 16px; color: #fff; background: #14283c; }
h1 { margin: 0 0 6px; font-size: 24px; font-weight: 600; }
h1, h2, p, caption, small, nav { overflow-wrap: anywhere; }
nav { display: flex; flex-wrap: wrap; gap: 2px 22px; }
nav a { color: #a9c8e4; text-decoration: none; }
nav a:hover { color: #fff; }
main, footer { padding: 0 var(--side); }
footer { margin: 36px 0; font-size: 13px; color: var(--soft); }
h2 { margin: 30px 0 0; font-size: 18px; font-weight: 600; }
#s0 h2 { position: absolute; clip-path: inset(50%); }
#s0 { padding-top: 6px; }
section > div, section > p, .panel { margin: 12px 0 0; }

.card, .verdict { min-width: 0; padding: 12px 16px; background: #fff; border: 1px solid var(--line); border-radius: 8px; }
.card { overflow-x: auto; }
.verdicts, .merits, .grid { display: grid; gap: 12px; }
.verdicts { grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); }
.merits { grid-template-columns: repeat(auto-fill, minmax(min(230px, 100%), 1fr)); }
.grid { grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); }
.threes { grid-template-columns: repeat(auto-fill, minmax(min(380px, 100%), 1fr)); }
.verdict { border-left: 5px solid var(--tone); }
.verdict h3 { margin: 0; font-size: 18px; color: var(--tone); }
.verdict p { margin: 2px 0 0; color: var(--soft); }
.good { --tone: #0a7a54; } .bad { --tone: #bd2c14; } .neutral { --tone: #4a5c6e; }
.good h3::before { content: "✓ "; } .bad h3::before { content: "✗ "; }
.merits small { display: block; font-size: 13px; color: var(--soft); }
.merits b { font-size: 24px; font-weight: 600; }
.warning { padding: 10px 16px; background: #fff6e0; border: 1px solid #ecd08a; border-radius: 8px; }
.note { font-size: 13px; color: var(--soft); }

table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
caption { padding-bottom: 4px; text-align: left; font-weight: 600; }
th, td { padding: 3px 0 3px 14px; text-align: right; white-space: nowrap; }
th { font-weight: 400; color: var(--soft); }
td { border-top: 1px solid #edf0f4; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
.figure { padding: 10px 6px 6px; }
.figure:empty { aspect-ratio: 3 / 2; }
.figure svg { display: block; width: 100%; height: auto; }

button, select { height: 32px; padding: 0 12px; font: inherit; font-size: 14px; color: inherit; background: #fff; border: 1px solid #c3ccd6; border-radius: 6px; cursor: pointer; }
button:hover, select:hover { border-color: var(--accent); }
button[aria-pressed="true"], .play { color: #fff; background: var(--accent); border-color: var(--accent); }
.choices, .controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
.controls label { display: flex; align-items: center; gap: 6px; margin-right: 10px; font-size: 14px; color: var(--soft); }
.controls select { max-width: 60vw; color: var(--ink); }
.controls input { flex: 1; accent-color: var(--accent); }
.controls output { min-width: 130px; font-size: 14px; text-align: right; font-variant-numeric: tabular-nums; }
.controls .reading { flex: 1; margin-right: 8px; }
.play { width: 76px; }
.flow canvas { display: block; width: 100%; height: min(620px, 85vw); margin: 10px 0 4px; cursor: grab; touch-action: pan-y; }
@media print { body { background: #fff; } nav, .controls, .choices { display: none; } .card { break-inside: avoid; } }
`;
