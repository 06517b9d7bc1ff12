export const STYLES = `
/* Important rules of a shadow root beat the page's. Sizes are in px, since rem follows the page. */
:host {
  all: initial !important;
  display: contents !important;
}
:host::before,
:host::after {
  content: none !important;
}
* {
  box-sizing: border-box;
}
section {
  color-scheme: light dark;
  --surface: light-dark(#fff, #1c1f2a);
  --sunken: light-dark(#f0f2f7, #0f1117);
  --line: light-dark(#d9dde8, #303546);
  --edge: light-dark(#868da1, #6b7390);
  --text: light-dark(#1a1d29, #e9ebf3);
  --muted: light-dark(#535a6e, #a6adc2);
  --accent: light-dark(#3447c4, #9aa8ff);
  --success: light-dark(#116634, #6fd695);
  --warning: light-dark(#7d4c00, #f0bd62);
  --danger: light-dark(#ac1f26, #ff9a9e);
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  direction: ltr;
  color: var(--text);
  font:
    14px/1.5 system-ui,
    sans-serif;
  overflow-wrap: anywhere;
}
.floating {
  position: fixed;
  z-index: 2147483647;
  right: 12px;
  bottom: 12px;
  display: flex;
  flex-direction: column-reverse;
  align-items: end;
  gap: 8px;
  pointer-events: none;
}
.floating[data-corner^='top'] {
  top: 12px;
  bottom: auto;
  flex-direction: column;
}
.floating[data-corner$='left'] {
  right: auto;
  left: 12px;
  align-items: start;
}
.floating > * {
  pointer-events: auto;
  box-shadow: 0 2px 12px #0004;
}
.floating .cards {
  gap: 0;
  width: min(520px, 100vw - 24px);
  max-height: calc(100dvh - 72px);
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: 10px;
  background: var(--surface);
}
.floating .card {
  border-width: 0 0 1px;
  border-radius: 0;
}
.floating .card:last-child {
  border: 0;
}
.cards,
.card {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
}
.card {
  gap: 8px;
  padding: 12px 16px;
  border: 1px solid var(--line);
  border-radius: 10px;
  background: var(--surface);
}
.row,
.actions {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
}
.row {
  justify-content: space-between;
}
h2,
p,
dl,
dd,
ol {
  margin: 0;
}
h2 {
  font-size: 15px;
}
dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 0 16px;
}
dt,
.muted {
  color: var(--muted);
}
button {
  padding: 4px 12px;
  border: 1px solid var(--edge);
  border-radius: 6px;
  background: var(--surface);
  color: inherit;
  font: inherit;
  cursor: pointer;
}
button:hover {
  background: var(--sunken);
}
:focus-visible {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}
.toggle {
  border-radius: 16px;
}
.dot {
  display: inline-block;
  width: 9px;
  height: 9px;
  border-radius: 50%;
  background: var(--edge);
}
.dot.signed-in {
  background: var(--success);
}
.dot.locked,
.dot.restoring {
  background: var(--warning);
}
summary {
  padding-block: 2px;
  cursor: pointer;
}
pre,
.notice {
  margin: 4px 0 0;
  padding: 8px 10px;
  border-radius: 6px;
  background: var(--sunken);
}
pre {
  font: 12px/1.5 var(--mono);
  white-space: pre-wrap;
}
.bar {
  position: relative;
  height: 10px;
  margin-bottom: 16px;
  border-radius: 5px;
  background: var(--line);
}
.fill {
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
}
/* A token is renewed when a quarter of its life is left. */
.mark {
  position: absolute;
  top: -3px;
  left: 25%;
  height: 16px;
  border-left: 2px solid var(--text);
}
.mark span {
  position: absolute;
  top: 100%;
  translate: -50%;
  color: var(--muted);
  font-size: 12px;
  white-space: nowrap;
}
.timeline {
  max-height: 270px;
  padding: 0;
  overflow-y: auto;
  list-style: none;
  font-size: 12.5px;
}
li {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px 8px;
  padding: 4px 0;
  border-top: 1px solid var(--line);
}
time {
  font-variant-numeric: tabular-nums;
}
.tab {
  color: var(--muted);
  font-family: var(--mono);
}
.tab.own {
  color: var(--accent);
  font-weight: 700;
}
.title {
  font-weight: 600;
}
.request .title {
  font: 12px var(--mono);
}
.why {
  flex-basis: 100%;
}
.steps {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  margin-left: auto;
}
.step {
  padding: 0 7px;
  border-radius: 10px;
  background: color-mix(in srgb, currentcolor 10%, transparent);
  color: var(--muted);
}
.held,
.guard .title {
  color: var(--warning);
}
.refused,
.failed,
.signed-out .title,
[role='status'] {
  color: var(--danger);
}
.replayed,
.refreshed {
  color: var(--accent);
}
.done,
.signed-in .title {
  color: var(--success);
}
`;
