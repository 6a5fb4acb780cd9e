import * as c from "@x/bits/codec";
import { type Case, READ_VARINT, readText, word, WRITE_TEXT } from "./_case.ts";

export const frames: Case[] = [
  {
    name: "variableSizeBytes",
    codec: c.variableSizeBytes(c.uint8, c.uint16),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i + 1); i += bytes[i] + 1;",
    write: "bytes[i] = 2; view.setUint16(i + 1, v); i += 3;",
  },
  {
    name: "variableSizeBytes with limits",
    codec: c.variableSizeBytes(c.uint16, c.uint16, { sizePadding: 2, max: 9 }),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i + 2); i += view.getUint16(i);",
    write: "view.setUint16(i, 4); view.setUint16(i + 2, v); i += 4;",
  },
  {
    name: "variableSizeBytes of a varint",
    codec: c.variableSizeBytes(c.vint, c.uint16),
    value: (rng) => rng.below(65536),
    read: `${READ_VARINT} v = view.getUint16(i); i += n;`,
    write: "bytes[i] = 2; view.setUint16(i + 1, v); i += 3;",
  },
  {
    name: "variableSizePrefixedBytes",
    codec: c.variableSizePrefixedBytes(c.uint8, c.uint8, c.uint16),
    value: (rng) => [rng.below(256), rng.below(65536)],
    read: "v = [bytes[i + 1], view.getUint16(i + 2)]; i += bytes[i] + 2;",
    write: `bytes[i] = 2;
      bytes[i + 1] = v[0];
      view.setUint16(i + 2, v[1]);
      i += 4;`,
  },
  {
    name: "paddedVarAlignedBytes",
    codec: c.paddedVarAlignedBytes(c.uint8, c.ascii, 4),
    value: (rng) => word(rng),
    read: `const n = bytes[i++]; ${readText("n")} i += -n & 3;`,
    write: `bytes[i++] = v.length;
      ${WRITE_TEXT}
      for (let k = v.length; k & 3; k++) bytes[i++] = 0;`,
  },
  {
    name: "exactSizeBytes",
    codec: c.exactSizeBytes(4, c.ascii),
    value: (rng) => word(rng, 4, 4),
    read: readText("4"),
    write: WRITE_TEXT,
  },
  {
    name: "fixedSizeBytes",
    codec: c.fixedSizeBytes(4, c.uint16),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 4;",
    write: "view.setInt32(i, v << 16); i += 4;",
  },
  {
    name: "paddedFixedSizeBytes",
    codec: c.paddedFixedSizeBytes(4, c.uint16, c.constant(0x20)),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 4;",
    write: "view.setInt32(i, (v << 16) | 0x2020); i += 4;",
  },
  {
    name: "limitedSizeBytes",
    codec: c.limitedSizeBytes(4, c.uint16),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 2;",
    write: "view.setUint16(i, v); i += 2;",
  },
  {
    name: "alignTo",
    codec: c.alignTo(4, c.uint16),
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 4;",
    write: "view.setInt32(i, v << 16); i += 4;",
  },
  {
    name: "variableSizeDelimited",
    codec: c.variableSizeDelimited(Uint8Array.of(13, 10), c.ascii),
    value: (rng) => word(rng),
    read: `let n = 0;
      while (bytes[i + n] !== 13 || bytes[i + n + 1] !== 10) n++;
      ${readText("n")}
      i += 2;`,
    write: `${WRITE_TEXT} bytes[i++] = 13; bytes[i++] = 10;`,
  },
  {
    name: "lsbFirst",
    codec: c.lsbFirst(c.struct({ x: c.uint(3), y: c.uint(13) })),
    value: (rng) => ({ x: rng.below(8), y: rng.below(8192) }),
    read: `const n = view.getUint16(i, true);
      v = { x: n & 7, y: n >> 3 };
      i += 2;`,
    write: "view.setUint16(i, v.x | (v.y << 3), true); i += 2;",
  },
  {
    name: "lsbFirst with scaled fields",
    codec: c.lsbFirst(
      c.struct({
        x: c.scaled(c.uint(3), { factor: 2 }),
        y: c.scaled(c.uint(13), { factor: 0.5 }),
      }),
    ),
    value: (rng) => ({ x: rng.below(8) * 2, y: rng.below(8192) / 2 }),
    read: `const n = view.getUint16(i, true);
      v = { x: (n & 7) * 2, y: (n >> 3) * 0.5 };
      i += 2;`,
    write:
      `view.setUint16(i, Math.round(v.x / 2) | (Math.round(v.y / 0.5) << 3), true);
      i += 2;`,
  },
  {
    name: "lsbFirst with text",
    codec: c.lsbFirst(c.struct({ x: c.uint(8), text: c.string(c.uint8) })),
    value: (rng) => ({ x: rng.below(256), text: word(rng) }),
    read: `const x = bytes[i++], n = bytes[i++];
      ${readText("n")}
      v = { x, text: v };`,
    write: `const { text } = v;
      bytes[i++] = v.x;
      bytes[i++] = text.length;
      for (let k = 0; k < text.length; k++) bytes[i++] = text.charCodeAt(k);`,
  },
];
