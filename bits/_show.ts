// Values in error messages. They may come from the input and end on a terminal,
// so what is shown is short, has no control characters, and cannot throw.

const MAX_QUOTED = 40;
const MAX_TEXT = 200;
const MAX_BIGINT_BITS = 512;
const MAX_DEPTH = 4;
const UNREADABLE = "[unreadable object]";

const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu;

function escapeControls(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const json = JSON.stringify(char).slice(1, -1);
    if (json !== char) return json;
    return "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0");
  });
}

/** The first `limit` code units, or one fewer rather than half of a pair. */
function startOf(text: string, limit: number): string {
  const splitsPair = (text.codePointAt(limit - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? limit - 1 : limit);
}

/** `text` with its controls escaped. Past `limit` characters it ends with `…`. */
export function printable(text: string, limit: number = MAX_TEXT): string {
  const mark = text.length > limit ? "…" : "";
  return escapeControls(startOf(text, limit)) + mark;
}

/** A value as an error message shows it, so that `"1"` and `1n` do not pass for `1`. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    const mark = value.length > MAX_QUOTED ? "…" : "";
    return escapeControls(JSON.stringify(startOf(value, MAX_QUOTED))) + mark;
  }
  if (typeof value === "bigint") {
    return BigInt.asIntN(MAX_BIGINT_BITS, value) === value
      ? `${value}n`
      : `[bigint of more than ${MAX_BIGINT_BITS} bits]`;
  }
  if (Object(value) !== value) return printable(String(value));
  try {
    return printable(Object.prototype.toString.call(value));
  } catch {
    return UNREADABLE;
  }
}

/**
 * Like `show`, with the content of arrays and plain objects, and the `toString`
 * of whatever has its own, such as a vector.
 */
export function showContent(value: unknown): string {
  try {
    return contentOf(value, MAX_TEXT, MAX_DEPTH);
  } catch {
    return show(value);
  }
}

/** Starts no new item after `room` characters. */
function contentOf(value: unknown, room: number, depth: number): string {
  if (typeof value !== "object" || value === null) return show(value);

  function list(count: number, item: (index: number) => string): string {
    const items: string[] = [];
    while (items.length < count && room > 0 && depth > 0) {
      const text = item(items.length);
      items.push(text);
      room -= text.length + ", ".length;
    }
    if (items.length < count) items.push("…");
    return items.join(", ");
  }
  const member = (key: string | number) =>
    contentOf(Reflect.get(value, key), room, depth - 1);

  const isTypedArray = ArrayBuffer.isView(value) && "length" in value;
  if (Array.isArray(value) || isTypedArray) {
    return `[${list((value as ArrayLike<unknown>).length, member)}]`;
  }
  // A plain object of any realm has at most one prototype above it.
  const prototype = Object.getPrototypeOf(value);
  if (prototype && Object.getPrototypeOf(prototype)) {
    return printable(String(value));
  }
  const keys = Object.keys(value);
  const entry = (i: number) =>
    `${printable(keys[i], MAX_QUOTED)}: ${member(keys[i])}`;
  return keys.length ? `{ ${list(keys.length, entry)} }` : "{}";
}
