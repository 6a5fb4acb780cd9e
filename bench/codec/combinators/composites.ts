import * as c from "@x/bits/codec";
import {
  type Case,
  readShorts,
  readText,
  shorts,
  word,
  WRITE_SHORTS,
  WRITE_TEXT,
} from "./_case.ts";

const point = c.struct({ x: c.uint8, y: c.uint8 });

export const composites: Case[] = [
  {
    name: "struct",
    codec: point,
    value: (rng) => ({ x: rng.below(256), y: rng.below(256) }),
    read: "v = { x: bytes[i++], y: bytes[i++] };",
    write: "bytes[i++] = v.x; bytes[i++] = v.y;",
  },
  {
    name: "tuple",
    codec: c.tuple(c.uint(4), c.uint(4)),
    value: (rng) => [rng.below(16), rng.below(16)],
    read: "v = [bytes[i] >> 4, bytes[i++] & 15];",
    write: "bytes[i++] = (v[0] << 4) | v[1];",
  },
  {
    name: "objectOfN",
    codec: c.objectOfN(c.uint8, c.string(c.uint8), c.uint8),
    value: (rng) => ({ id: rng.below(256), [rng.pick(["size", "age"])]: 1 }),
    read: `const object = {};
      for (let left = bytes[i++]; left > 0; left--) {
        const n = bytes[i++];
        ${readText("n")}
        object[v] = bytes[i++];
      }
      v = object;`,
    write: `const keys = Object.keys(v);
      bytes[i++] = keys.length;
      for (const key of keys) {
        bytes[i++] = key.length;
        for (let k = 0; k < key.length; k++) bytes[i++] = key.charCodeAt(k);
        bytes[i++] = v[key];
      }`,
  },
  {
    name: "cStruct",
    codec: c.cStruct({ x: c.uint8, y: c.uint16L }),
    value: (rng) => ({ x: rng.below(256), y: rng.below(256) }),
    read: "v = { x: bytes[i], y: view.getUint16(i + 2, true) }; i += 4;",
    write: `view.setUint16(i, v.x, true);
      view.setUint16(i + 2, v.y, true);
      i += 4;`,
  },
  {
    name: "derived",
    codec: c.struct({ size: c.derived(c.uint8), x: c.uint8 }).append((
      { size },
    ) => ({ text: c.string(size) })),
    value: (rng) => ({ x: rng.below(256), text: word(rng) }),
    read: `const n = bytes[i++], x = bytes[i++];
      ${readText("n")}
      v = { x, text: v };`,
    write: `const { text } = v;
      bytes[i++] = text.length;
      bytes[i++] = v.x;
      for (let k = 0; k < text.length; k++) bytes[i++] = text.charCodeAt(k);`,
  },
  {
    name: "xmap",
    codec: c.uint16.xmap((n) => n + 1, (n) => n - 1),
    value: (rng) => rng.between(1, 65536),
    read: "v = view.getUint16(i) + 1; i += 2;",
    write: "view.setUint16(i, v - 1); i += 2;",
  },
  {
    name: "lazily",
    codec: c.lazily(() => point),
    value: (rng) => ({ x: rng.below(256), y: rng.below(256) }),
    read: "v = { x: bytes[i++], y: bytes[i++] };",
    write: "bytes[i++] = v.x; bytes[i++] = v.y;",
  },
  {
    name: "flatZip",
    codec: c.uint8.flatZip((n) => n === 1 ? c.uint8 : c.uint16),
    value: (rng) => [rng.between(1, 2), rng.below(256)],
    read: `const n = bytes[i++];
      v = [n, n === 1 ? bytes[i] : view.getUint16(i)];
      i += n;`,
    write: `bytes[i++] = v[0];
      if (v[0] === 1) bytes[i] = v[1]; else view.setUint16(i, v[1]);
      i += v[0];`,
  },
  {
    name: "complete",
    codec: c.variableSizeBytes(c.uint8, c.uint16.complete()),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i + 1); i += 3;",
    write: "bytes[i] = 2; view.setUint16(i + 1, v); i += 3;",
  },
  {
    name: "arrayOfN",
    codec: c.arrayOfN(c.uint8, c.uint16),
    value: (rng) => shorts(rng),
    read: readShorts("bytes[i++]"),
    write: `bytes[i++] = v.length; ${WRITE_SHORTS}`,
  },
  {
    name: "arrayOfN of 12 bits",
    codec: c.arrayOfN(4, c.uint(12)),
    value: (rng) => rng.times(4, () => rng.below(4096)),
    read: `v = new Array(4);
      for (let k = 0; k < 4; k += 2, i += 3) { v[k] = view.getUint16(i) >> 4; v[k + 1] = view.getUint16(i + 1) & 4095; }`,
    write:
      `for (let k = 0; k < 4; k += 2, i += 3) { bytes[i] = v[k] >> 4; view.setUint16(i + 1, (v[k] << 12) | v[k + 1]); }`,
  },
  {
    name: "array",
    codec: c.variableSizeBytes(c.uint8, c.array(c.uint16)),
    value: (rng) => shorts(rng),
    read: readShorts("bytes[i++] >> 1"),
    write: `bytes[i++] = v.length * 2; ${WRITE_SHORTS}`,
  },
  {
    name: "arrayUntil",
    codec: c.arrayUntil(c.uint16, c.constant(0, 0)),
    value: (rng) => shorts(rng),
    read: `v = [];
      for (let n; (n = view.getUint16(i)) !== 0; i += 2) v.push(n);
      i += 2;`,
    write: `${WRITE_SHORTS} view.setUint16(i, 0); i += 2;`,
  },
  {
    name: "typedArray",
    codec: c.typedArray(Uint16Array, { count: 4 }),
    value: (rng) => Uint16Array.from(shorts(rng, 4)),
    read: `v = new Uint16Array(4);
      for (let k = 0; k < 4; k++, i += 2) v[k] = view.getUint16(i);`,
    write: WRITE_SHORTS,
  },
  {
    name: "optional",
    codec: c.optional(c.boolOf(8), c.uint16),
    value: (rng) => rng.flip() ? rng.below(65536) : undefined,
    read: "if (bytes[i++] !== 0) { v = view.getUint16(i); i += 2; }",
    write: `bytes[i++] = v === undefined ? 0 : 255;
      if (v !== undefined) { view.setUint16(i, v); i += 2; }`,
  },
  {
    name: "either",
    codec: c.either(c.boolOf(8), c.uint8, c.uint8),
    value: (rng) => ({
      kind: rng.pick(["left", "right"]),
      value: rng.below(256),
    }),
    read: `v = { kind: bytes[i++] ? "right" : "left", value: bytes[i++] };`,
    write: `bytes[i++] = v.kind === "right" ? 255 : 0; bytes[i++] = v.value;`,
  },
  {
    name: "mappedEnum",
    codec: c.mappedEnum(c.uint8, { red: 0, green: 1, blue: 2 }),
    value: (rng) => rng.pick(["red", "green", "blue"]),
    read: `const n = bytes[i++];
      v = n === 0 ? "red" : n === 1 ? "green" : "blue";`,
    write: `bytes[i++] = v === "red" ? 0 : v === "green" ? 1 : 2;`,
  },
  {
    name: "discriminated",
    codec: c.discriminated<number | string>(c.uint8).typecase(
      0,
      c.uint16,
      (v) => typeof v === "number",
    ).typecase(1, c.string(c.uint8), (v) => typeof v === "string"),
    value: (rng) => rng.flip() ? rng.below(65536) : word(rng),
    read:
      `if (bytes[i++] === 0) { v = view.getUint16(i); i += 2; } else { const n = bytes[i++]; ${
        readText("n")
      } }`,
    write:
      `if (typeof v === "number") { bytes[i++] = 0; view.setUint16(i, v); i += 2; } else { bytes[i++] = 1; bytes[i++] = v.length; ${WRITE_TEXT} }`,
  },
  {
    name: "union",
    codec: c.union("type", c.uint8, {
      dot: [0, point],
      line: [1, c.struct({ x: c.uint16 })],
    }),
    value: (rng) =>
      rng.flip() ? { type: "dot", x: 1, y: 2 } : { type: "line", x: 3 },
    read: `v = bytes[i++] === 0 ? { type: "dot", x: bytes[i], y: bytes[i + 1] }
      : { type: "line", x: view.getUint16(i) };
      i += 2;`,
    write: `bytes[i++] = v.type === "dot" ? 0 : 1;
      view.setUint16(i, v.type === "dot" ? (v.x << 8) | v.y : v.x);
      i += 2;`,
  },
  {
    name: "match",
    codec: c.match(c.uint8, [[
      0,
      c.boolOf(8),
      (v: unknown) => typeof v === "boolean",
    ], [1, c.uint8]]),
    value: (rng) => rng.flip() ? rng.flip() : rng.below(256),
    read: "v = bytes[i++] === 0 ? bytes[i++] !== 0 : bytes[i++];",
    write: `bytes[i++] = typeof v === "boolean" ? 0 : 1;
      bytes[i++] = v === true ? 255 : v;`,
  },
  {
    name: "checksummed",
    codec: c.checksummed(c.uint32, c.checksums.crc32),
    value: (rng) => rng.below(2 ** 30),
    read: `v = view.getUint32(i);
      const sum = crc32(bytes.subarray(i, i + 4));
      if (sum !== view.getUint32(i + 4)) throw new Error("checksum");
      i += 8;`,
    write: `view.setUint32(i, v);
      view.setUint32(i + 4, crc32(bytes.subarray(i, i + 4)));
      i += 8;`,
  },
  {
    name: "choice",
    codec: c.choice(
      c.constant(1).dropLeft(c.uint8),
      c.constant(2).dropLeft(c.uint16),
    ),
    value: (rng) => rng.below(512),
    read:
      `if (bytes[i++] === 1) v = bytes[i++]; else { v = view.getUint16(i); i += 2; }`,
    write: `bytes[i++] = v < 256 ? 1 : 2;
      if (v < 256) bytes[i++] = v; else { view.setUint16(i, v); i += 2; }`,
  },
  {
    name: "peek",
    codec: c.peek(c.uint8).unit(0).dropLeft(c.uint16),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 2;",
    write: "view.setUint16(i, v); i += 2;",
  },
];
