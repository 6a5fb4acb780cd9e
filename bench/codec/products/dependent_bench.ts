// Arrays and dependent fields, 1,000 records at a time, beside hand-written code.

import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { compare } from "../../bits/_data.ts";

interface ByHand<A> {
  read(): A;
  write(value: A): void;
}

// What the hand-written code reads and writes.
const buffer = new Uint8Array(1 << 16);
const view = new DataView(buffer.buffer);
let at = 0;

function byte(): number {
  return view.getUint8(at++);
}

function put(value: number): void {
  view.setUint8(at++, value);
}

function counted(count: number): number[] {
  const values = [];
  for (let i = 0; i < count; i++) values.push(byte());
  return values;
}

function row<A>(
  name: string,
  record: c.Codec<A>,
  make: (n: number) => A,
  hand: ByHand<A>,
): void {
  const codec = c.array(record);
  const values = Array.from({ length: 1000 }, (_, i) => make(1 + i % 200));
  const bytes = codec.encode(values);
  function encode() {
    at = 0;
    for (const value of values) hand.write(value);
    return buffer.slice(0, at);
  }
  function decode() {
    buffer.set(bytes);
    const decoded = [];
    for (at = 0; at < bytes.length;) decoded.push(hand.read());
    return decoded;
  }
  assert.deepEqual(encode(), bytes);
  assert.deepEqual(decode(), codec.decode(bytes));
  compare(`decode ${name}`, { ours: () => codec.decode(bytes), hand: decode });
  compare(`encode ${name}`, { ours: () => codec.encode(values), hand: encode });
}

row("arrayUntil", c.arrayUntil(c.uint8, c.constant(0)), (n) => [n, n, n], {
  read() {
    const values = [];
    for (let n = byte(); n !== 0; n = byte()) values.push(n);
    return values;
  },
  write(values) {
    for (const n of values) put(n);
    put(0);
  },
});

row(
  "a derived count",
  c.struct({ count: c.derived(c.uint8), id: c.uint8 })
    .append(({ count }) => ({ items: c.arrayOfN(count.minus(1), c.uint8) })),
  (n) => ({ id: n, items: [n, n] }),
  {
    read() {
      const count = byte();
      return { id: byte(), items: counted(count - 1) };
    },
    write({ id, items }) {
      put(items.length + 1);
      put(id);
      for (const n of items) put(n);
    },
  },
);

row(
  "derived bit fields",
  c.struct({ hasId: c.derived(c.bool), count: c.derived(c.uint(7)) })
    .append(({ hasId, count }) => ({
      id: c.optional(hasId, c.uint8),
      items: c.arrayOfN(count, c.uint8),
    })),
  (n) => ({ id: n % 2 ? n : undefined, items: [n, n] }),
  {
    read() {
      const head = byte();
      return { id: head >> 7 ? byte() : undefined, items: counted(head & 127) };
    },
    write({ id, items }) {
      put((id === undefined ? 0 : 128) | items.length);
      if (id !== undefined) put(id);
      for (const n of items) put(n);
    },
  },
);

row(
  "lsbFields",
  c.struct({ id: c.uint8, ...c.lsbFields({ a: c.uint(3), b: c.uint(5) }) }),
  (n) => ({ id: n, a: n % 8, b: n % 32 }),
  {
    read() {
      const id = byte();
      const both = byte();
      return { id, a: both & 7, b: both >> 3 };
    },
    write({ id, a, b }) {
      put(id);
      put(a | (b << 3));
    },
  },
);

row(
  "arrayFor",
  c.arrayFor(c.arrayOfN(c.uint8, c.uint8), (size) => c.arrayOfN(size, c.uint8)),
  (n) => [[n], [n, n], [n]],
  {
    read: () => counted(byte()).map(counted),
    write(lists) {
      put(lists.length);
      for (const list of lists) put(list.length);
      for (const list of lists) for (const n of list) put(n);
    },
  },
);

row(
  "arrayDelimited",
  c.variableSizeBytes(c.uint8, c.arrayDelimited(0, c.uint8)),
  (n) => [n, n, n],
  {
    read() {
      const values = [];
      const size = byte();
      for (const end = at + size; at < end;) {
        values.push(byte());
        if (at < end) at++;
      }
      return values;
    },
    write(values) {
      put(values.length * 2 - 1);
      for (let i = 0; i < values.length; i++) {
        if (i > 0) put(0);
        put(values[i]);
      }
    },
  },
);
