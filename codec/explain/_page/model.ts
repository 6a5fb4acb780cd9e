// Part of the page's script: the fields, and where their bits lie.

export const MODEL = `
const ROW_HEIGHT = 22;
const GROUP_SIZE = 100;
const HUES = [28, 150, 285, 52, 335, 185];

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);

function add(parent, tag, className, text) {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  if (text) element.textContent = text;
  return element;
}

const spaces = data.spaces.map((space, i) => ({ ...space, isFiltered: i > 0, fields: [] }));
const fields = [];
for (const [parent, kind, label, value, type, space, start, end, lsbPhase, ok] of data.fields) {
  const field = { kind, label, value, type, start, end, lsbPhase, ok, children: [] };
  field.space = spaces[space];
  field.parent = fields[parent];
  field.parent?.children.push(field);
  field.space.fields.push(field);
  fields.push(field);
}
const root = fields[0];
const failed = fields[data.failure?.field];

const isTarget = ({ kind }) => kind === "target" || kind === "unread";
let leaves = 0;
for (const field of fields) {
  field.targets = field.children.filter(isTarget);
  const isLeaf = field.children.length === field.targets.length && field.kind !== "omitted";
  if (isLeaf && field.ok && field.end > field.start) field.hue = HUES[leaves++ % HUES.length];
}

// Long lists fold into groups, and groups into larger ones.
for (const field of fields) {
  while (field.children.length > GROUP_SIZE) {
    const groups = [];
    for (let i = 0; i < field.children.length; i += GROUP_SIZE) {
      const children = field.children.slice(i, i + GROUP_SIZE);
      const first = children[0].first ?? children[0];
      const last = children.at(-1).last ?? children.at(-1);
      const group = {
        ...first, kind: "group", label: first.label + " to " + last.label, value: "", type: "",
        end: Math.max(first.end, last.end), ok: last.ok, hue: undefined, targets: [],
        parent: field, children, first, last,
      };
      for (const child of children) child.parent = group;
      groups.push(group);
    }
    field.children = groups;
  }
}

function pathOf(field) {
  let path = field.kind === "field" && field !== root ? "" : " " + field.label;
  for (let step = field; step.parent; step = step.parent) {
    if (step.kind === "field") path = (step.label.startsWith("[") ? "" : ".") + step.label + path;
  }
  return path.slice(path.startsWith("[") ? 0 : 1);
}

// Inside lsbFirst, the bits of a byte count from its other end. This maps either way.
function mirrored(bit, lsbPhase) {
  if (lsbPhase < 0) return bit;
  const used = (bit - lsbPhase) & 7;
  return bit - used + 7 - used;
}

function holds(field, bit) {
  const at = mirrored(bit, field.lsbPhase);
  return at >= field.start && at < field.end;
}

function firstBitOf(field) {
  if (field.end === field.start) return field.start;
  const phase = Math.max(field.lsbPhase, 0);
  let bit = field.start - ((field.start - phase) & 7);
  while (!holds(field, bit)) bit++;
  return bit;
}

// The smallest field that holds a bit, and of equals the innermost.
function fieldAt(space, bit) {
  let best;
  for (const field of space.fields) {
    if (holds(field, bit) && (!best || field.end - field.start <= best.end - best.start)) best = field;
  }
  const isAtFailure = failed?.space === space && failed.end === failed.start && byteOf(bit) === byteOf(failed.start);
  return isAtFailure && !best?.ok ? failed : best;
}

const byteOf = (bit) => Math.floor(bit / 8);
const counted = (count, noun) => count.toLocaleString("en") + " " + noun + (count === 1 ? "" : "s");

function sizeOf({ kind, start, end }) {
  const size = end - start;
  if (kind === "unread") return "";
  return size % 8 === 0 ? counted(size / 8, "byte") : counted(size, "bit");
}

function addressOf(space, bit) {
  const byte = Math.abs(byteOf(bit)).toString(16);
  return (space.isFiltered ? "~" : "") + (bit < 0 ? "-" : "") + "0x" + byte + (bit & 7 ? "." + (bit & 7) : "");
}

// A byte's value, or undefined if the page does not hold it.
function byteAt(space, byte) {
  const piece = space.pieces.findLast(([start]) => start <= byte);
  const digits = piece?.[1].substr((byte - piece[0]) * 2, 2);
  return digits ? parseInt(digits, 16) : undefined;
}
`;
