// The page's script. It is text, so that no bundler or minifier changes what it
// refers to. It puts the data's strings only in `textContent`, never in markup.

import { HEX_VIEW } from "./hex_view.ts";
import { MODEL } from "./model.ts";
import { TREE_VIEW } from "./tree_view.ts";

const DETAILS = `
const MAX_DETAIL_BYTES = 8;
const MAX_PATH = 90;

function rangeText(field) {
  const { space, start, end, lsbPhase, type, ok } = field;
  const size = end - start;
  const parts = ["at " + addressOf(space, start) + (space.isFiltered ? " of the filtered bits" : "")];
  if (ok || size > 0) parts.push(sizeOf(field));
  parts.push(size > 1 ? "bits " + start + " to " + (end - 1) : "bit " + start);
  if (lsbPhase >= 0) parts.push("low bits first");
  return [...parts, type].filter(Boolean).join(" \\u00b7 ");
}

function showDetails(field) {
  const path = pathOf(field);
  $("path").textContent = path.length > MAX_PATH ? "\\u2026" + path.slice(-MAX_PATH) : path;
  const value = field.value || field.targets[0]?.value || "";
  const digits = /^([0-9]{2,})n?$/.exec(value)?.[1];
  $("value").textContent = digits ? value + " = 0x" + BigInt(digits).toString(16) : value;
  $("range").textContent = rangeText(field);
  $("bits").replaceChildren();
  const first = byteOf(firstBitOf(field));
  for (let byte = first; byte < first + MAX_DETAIL_BYTES; byte++) {
    const value = byteAt(field.space, byte);
    const bits = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => holds(field, byte * 8 + bit));
    if (value === undefined || byte > first && !bits.includes(true)) break;
    bits.forEach((isHeld, bit) => {
      const cell = add($("bits"), "span", isHeld ? "on" : "", String((value >> (7 - bit)) & 1));
      cell.onclick = () => select(fieldAt(field.space, byte * 8 + bit));
    });
  }
}
`;

const MAIN = `
// What is pointed at is marked while the pointer stays. Otherwise the selection is.
let selected;
let pointed;
let markedLine;

const dumps = [new Dump(spaces[0], "Bytes")];
if (spaces.length > 1) dumps.push(new Dump(spaces[1], "Filtered bytes"));

// Marks a field on both sides, and scrolls every side but the one that it came from.
function show(field, source) {
  markedLine?.classList.remove("marked");
  markedLine = inSight(field).line;
  markedLine.classList.add("marked");
  if (source !== tree) markedLine.scrollIntoView({ block: "nearest" });

  const { space } = field.children.find(({ kind }) => kind === "filtered") ?? field;
  if (space.isFiltered && dumps[1].space !== space && source !== dumps[1]) dumps[1].load(space);
  for (const dump of dumps) {
    const standIn = dump.standIn(field);
    if (standIn && dump !== source) dump.reveal(standIn.start);
    dump.draw();
  }
  showDetails(field);
}

function point(field, source) {
  if (field === pointed) return;
  pointed = field;
  show(field ?? selected, source);
}

function select(field, source) {
  if (!field) return;
  const hasFocus = tree.contains(document.activeElement);
  if (selected) Object.assign(selected.item, { tabIndex: -1, ariaSelected: null });
  selected = field;
  pointed = undefined;
  for (const ancestor of ancestorsOf(field)) setOpen(ancestor, true);
  Object.assign(field.item, { tabIndex: 0, ariaSelected: true });
  if (hasFocus) field.item.focus({ preventScroll: true });
  show(field, source);
  for (const dump of dumps) {
    const standIn = dump.standIn(field);
    if (standIn && dump !== source) dump.cursor = firstBitOf(standIn);
    dump.mark();
  }
}

function goTo(target) {
  select(target);
  setOpen(target, true);
}

function follow(field) {
  if (field.targets.length > 0) goTo(field.targets[0]);
}

function goToFailure() {
  select(failed);
  setOpen(failed, true);
  failed.line.scrollIntoView({ block: "center" });
  failed.item.focus({ preventScroll: true });
  dumps[0].reveal(data.failure.offset);
  dumps[0].draw();
}

narrow.onchange = () => {
  for (const dump of dumps) dump.load(dump.space);
  select(selected);
};

document.title = $("title").textContent = data.title;
$("summary").textContent = data.summary;
$("limits").textContent = data.limits;
$("limits").hidden = !data.limits;
addItem(tree, root, 0);
openFirstLevels();
if (failed) {
  Object.assign($("error"), { textContent: data.failure.message, hidden: false, onclick: goToFailure });
  goToFailure();
} else {
  select(fields.find((field) => field.hue !== undefined) ?? root);
  selected.item.focus({ preventScroll: true });
}
`;

export function script(): string {
  return MODEL + HEX_VIEW + TREE_VIEW + DETAILS + MAIN;
}
