/** The sheet of the HTML report. The page builds on it. */
export const REPORT_STYLE = `
:root {
  color-scheme: light dark;
  --back: #f4f5f7; --card: #fff; --ink: #1a202b; --muted: #5c6675; --rule: #dde1e7;
  --accent: #1f5bc4; --warning: #a86400; --warning-back: #fff7e6;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --back: #11151b; --card: #1a2029; --ink: #e6e9ee; --muted: #9ba5b4; --rule: #323b48;
    --accent: #82b1ff; --warning: #f0b44c; --warning-back: #2e2616;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--back); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 Inter, system-ui, -apple-system, "Segoe UI", sans-serif;
}
h1, h2, h3, h4 { margin: 0 0 0.6rem; font-weight: 600; line-height: 1.3; }
h1 { font-size: 1.35rem; }
h2 { font-size: 1.1rem; }
h3 { font-size: 0.95rem; }
h4 { margin: 0.4rem 0 0; font-size: 0.85rem; color: var(--muted); }
.report { max-width: 56rem; margin: 0 auto; padding: 1.5rem 0.75rem; display: grid; gap: 1rem; }
.card { min-width: 0; padding: clamp(0.9rem, 3vw, 1.25rem); border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
.scroll { overflow: auto; }
.scroll:has(.effects, .multiway-lasso) { container-type: inline-size; }
.scroll:has(.controls), .scroll[aria-label="Coefficients"] { max-height: 26rem; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.6rem; text-align: left; font-weight: 400; }
tr > :first-child { padding-left: 0; }
thead th { border-bottom: 1px solid var(--rule); color: var(--muted); font-size: 0.8rem; }
.effects td, .effects th + th { text-align: right; white-space: nowrap; }
.effects thead th + th { white-space: normal; overflow-wrap: normal; }
.effects tbody th { min-width: 9em; }
.effects:has(tbody tr + tr) tbody { font-size: 0.875rem; }
.effects:has(tbody tr + tr) :is(th, td) { padding: 0.3rem 0.4rem; }
.effects:has(tbody tr + tr) tr > :first-child { padding-left: 0; }
.effects tbody { font-size: 1.05rem; border-bottom: 1px solid var(--rule); }
.effects tbody :is(th, td) { padding-block: 0.55rem; }
.effects td:first-of-type { color: var(--accent); font-weight: 700; }
.controls { font-size: 0.875rem; }
.controls tbody :is(th, td) { padding-block: 0.2rem; }
.controls tbody th { width: 45%; vertical-align: top; }
.controls td { color: var(--muted); }
.multiway-lasso { width: auto; margin: auto; border-top: 2px solid; }
.multiway-lasso :is(th, td) { padding-block: 0.12rem; border: 0; color: inherit; font-size: 0.9rem; vertical-align: bottom; }
.multiway-lasso :is(tbody td, thead th) { text-align: center; }
.multiway-lasso tbody td { overflow-wrap: normal; }
.multiway-lasso .figure { white-space: nowrap; }
.multiway-lasso tbody th { min-width: 8em; }
.multiway-lasso thead tr:not(:last-child) th { background: linear-gradient(currentColor 0 0) bottom / calc(100% - 1em) 1px no-repeat; }
.multiway-lasso [data-left]::before { content: attr(data-left); visibility: hidden; }
.multiway-lasso [data-right]::after { content: attr(data-right); visibility: hidden; }
.multiway-lasso tbody { border-top: 1px solid; }
.multiway-lasso tfoot td { border-top: 2px solid; font-size: 0.8rem; }
caption { padding-bottom: 0.5rem; font-weight: 600; }
.facts { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 0.15rem 1rem; margin: 0.9rem 0 0; font-size: 0.875rem; }
.facts + .scroll { margin-top: 0.9rem; }
.facts dt { color: var(--muted); }
.facts dd { margin: 0; }
.warnings { margin-top: 0.9rem; padding: 0.7rem 0.9rem; border-radius: 6px; background: var(--warning-back); font-size: 0.875rem; }
.warnings h3 { margin: 0; color: var(--warning); font-size: inherit; }
.warnings ul { margin: 0.2rem 0 0; padding-left: 1.1rem; }
.plots, .panels { display: grid; gap: 0.5rem 1.5rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); }
.plots { row-gap: 1.5rem; }
figure { min-width: 0; margin: 0; break-inside: avoid; }
.number { white-space: nowrap; }
.folded { margin-top: 0.9rem; }
:is(figure, .folded) summary { margin: 0 0 0.3rem; color: var(--accent); font-size: 0.85rem; font-weight: 500; cursor: pointer; }
.card > :is(.plots, .scroll, .facts, .absent) + :is(h2, h3), .scroll + .scroll { margin-top: 1.4rem; }
figure.wide { grid-column: 1 / -1; }
figcaption, .absent { margin: 0.3rem 0 0; color: var(--muted); font-size: 0.8rem; }
.plot { display: block; width: 100%; max-width: 30rem; height: auto; overflow: visible; font: inherit; font-size: 12px; }
pre { margin: 0; padding: 0.8rem; border-radius: 6px; background: var(--back); white-space: pre-wrap; overflow-wrap: anywhere; }
pre, code { font: 0.8rem/1.55 ui-monospace, "SF Mono", Consolas, "DejaVu Sans Mono", monospace; }
footer { color: var(--muted); font-size: 0.8rem; }
@container (max-width: 41rem) {
  .effects, .effects tbody { display: block; }
  .effects thead { display: none; }
  .effects tbody tr { display: flex; flex-wrap: wrap; gap: 0.3rem 1.1rem; padding-bottom: 0.7rem; }
  .effects tbody tr > :is(th, td):nth-child(n) { padding: 0; text-align: left; white-space: normal; }
  .effects tbody th { width: 100%; font-weight: 600; }
  .effects td::before { content: attr(data-label); display: block; color: var(--muted); font-size: 0.75rem; font-weight: 400; }
}
@container (max-width: 32rem) {
  .multiway-lasso :is(th, td) { padding-inline: 0.3rem; font-size: 0.75rem; }
  .multiway-lasso .figure { white-space: normal; }
}
@media print {
  body { background: none; }
  .card { padding: 0; border: 0; }
  .card .scroll[role] { max-height: none; }
}
`;
