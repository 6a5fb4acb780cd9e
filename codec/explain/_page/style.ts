// The page's style sheet. The script counts on rows that are 22 pixels high.

export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f6f7f9; --line: #d9dde3; --ink: #1c2128; --dim: #5d6673;
  --accent: #0b5fd3; --mark: #a9cdff; --soft: #e3efff; --value: #0a6640;
  --bad: #b3201b; --bad-soft: #ffebe9; --note: #7a5200; --tint: .13;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #12151a; --panel: #1a1e25; --line: #323945; --ink: #e3e7ed; --dim: #98a2b1;
    --accent: #79b4ff; --mark: #22549b; --soft: #1a2c47; --value: #7fd8a6;
    --bad: #ff928a; --bad-soft: #3d1a1b; --note: #e3bb62; --tint: .15;
  }
}
* { box-sizing: border-box; margin: 0; padding: 0; }
[hidden] { display: none !important; }
body {
  height: 100dvh; display: grid; grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  background: var(--paper); color: var(--ink);
  font: 13px/22px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
button { font: inherit; color: inherit; background: none; border: 0; cursor: pointer; text-align: left; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }

header, footer { padding: 8px 14px; background: var(--panel); }
header { display: flex; flex-wrap: wrap; gap: 2px 16px; align-items: baseline; border-bottom: 1px solid var(--line); }
h1, #summary, #limits, #keys, h2 { font-family: system-ui, sans-serif; }
h1 { font-size: 15px; overflow-wrap: anywhere; }
#summary, #range, #keys { color: var(--dim); }
#limits { color: var(--note); }
#error {
  flex-basis: 100%; max-height: 96px; margin-top: 4px; padding: 4px 10px; overflow: auto; overflow-wrap: anywhere;
  color: var(--bad); background: var(--bad-soft); border-left: 3px solid; border-radius: 3px;
}
main { display: grid; grid-template: minmax(0, 1fr) / auto minmax(0, 1fr); }

#dumps { display: flex; flex-direction: column; border-right: 1px solid var(--line); }
h2 { padding: 0 14px; font-size: 12px; font-weight: 500; color: var(--dim); background: var(--panel);
  border-block: 1px solid var(--line); white-space: nowrap; overflow: hidden; text-overflow: ellipsis; contain: inline-size; }
.dump { flex: 3 1 0; overflow: hidden auto; padding: 6px 14px; scrollbar-gutter: stable; cursor: default; overflow-anchor: none; }
.dump ~ .dump { flex-grow: 2; }
.sheet { position: relative; width: calc(11ch + var(--columns) * (4ch + 2px) + 2ch); }
.rows { position: absolute; inset-inline: 0; }
.row { display: flex; height: 22px; white-space: pre; }
.row > * { flex: none; }
.address { width: 10ch; color: var(--dim); }
.skip { color: var(--note); }
.byte { width: calc(3ch + 2px); text-align: center; }
.byte:nth-child(9) { margin-right: 1ch; }
.char { width: 1ch; color: var(--dim); }
.byte + .char { margin-left: 1ch; }
.tinted { background-color: hsl(var(--hue) 80% 52% / var(--tint)); }
.marked { color: var(--ink); background-image:
  linear-gradient(90deg, transparent var(--from), var(--mark) 0 var(--to), transparent 0); }
.byte.aimed { box-shadow: inset 0 -2px var(--accent); }
.byte.failed { color: var(--bad); font-weight: 700; box-shadow: inset 0 0 0 2px var(--bad); --mark: var(--bad-soft); }
.dump:focus-visible .cursor { outline: 2px solid var(--accent); outline-offset: -2px; }

#tree { overflow: auto; padding: 6px 0 22px; scroll-padding: 22px; }
#tree, #tree ul { list-style: none; }
#tree li { outline: 0; }
.line { display: flex; gap: 1ch; height: 22px; padding: 0 14px 0 calc(8px + var(--depth) * 2ch); white-space: pre; cursor: default; }
.line > * { overflow: hidden; text-overflow: ellipsis; }
.line.marked { background: var(--soft); }
[aria-selected=true] > .line { box-shadow: inset 3px 0 var(--accent); }
li:focus-visible > .line { outline: 2px solid var(--accent); outline-offset: -2px; }
.twist { flex: none; display: grid; place-items: center; width: 2ch; margin-right: -.5ch; }
.twist::before { content: ""; width: 7px; height: 7px; border-radius: 2px; }
.twist.leaf::before { background: hsl(var(--hue) 70% 55%); }
[aria-expanded] > .line > .twist { cursor: pointer; }
[aria-expanded] > .line > .twist::before {
  width: 6px; height: 6px; border: solid var(--dim); border-width: 0 2px 2px 0; border-radius: 0; rotate: -45deg;
}
[aria-expanded=true] > .line > .twist::before { rotate: 45deg; }
.label { flex: none; max-width: 70%; }
.aside > .label { color: var(--dim); font-style: italic; }
.bad > .label { color: var(--bad); font-weight: 700; }
.value, #value { color: var(--value); }
.preview { flex: 0 100 auto; color: var(--dim); }
[aria-expanded=true] > .line > .preview, .preview:empty { display: none; }
.link { flex: none; color: var(--accent); }
.link:hover { text-decoration: underline; }
.type { flex: 1 1000 auto; min-width: 9ch; color: var(--dim); text-align: right; }

footer { border-top: 1px solid var(--line); }
footer p { height: 22px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
#bits { display: flex; cursor: default; color: var(--dim); }
#bits > * { flex: none; width: 1.3ch; text-align: center; }
#bits > :nth-child(8n) { margin-right: 1ch; }
#bits > .on { color: var(--ink); background: var(--mark); }
#keys { font-size: 12px; }
kbd { padding: 0 4px; font: inherit; border: 1px solid var(--line); border-radius: 3px; background: var(--paper); }
#keys > span { margin-right: 14px; }

@media (max-width: 720px) {
  main { grid-template: minmax(0, 2fr) minmax(0, 3fr) / minmax(0, 1fr); }
  #dumps { border-right: 0; border-bottom: 1px solid var(--line); }
  .dump { padding-inline: 8px 0; }
  .address { width: 9ch; }
  .byte { width: 3ch; }
  .byte:nth-child(9) { margin-right: 0; }
  #keys { display: none; }
}
@media (forced-colors: active) {
  .marked, #bits > .on { forced-color-adjust: none; background: Highlight !important; color: HighlightText; }
}
`;
