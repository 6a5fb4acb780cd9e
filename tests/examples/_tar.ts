// Tar blocks written by hand from the specification, without the codecs.

import { Buffer } from "node:buffer";

type Field = string | number[];

/** A header with `fields` at their offsets, over those of a plain ustar file. */
export function headerOf(
  name: Field,
  size: number,
  type = "0",
  fields: Record<number, Field> = {},
  Bytes: typeof Uint8Array | typeof Int8Array = Uint8Array,
) {
  const block = Buffer.alloc(512);
  const all = {
    0: name,
    100: "0000644",
    124: size.toString(8).padStart(11, "0"),
    136: "14524770400",
    148: " ".repeat(8),
    156: type,
    257: "ustar\x0000",
    ...fields,
  };
  for (const [at, field] of Object.entries(all)) {
    block.set(Buffer.from(field as string), Number(at));
  }
  const sum = [...new Bytes(block)].reduce((a, b) => a + b);
  block.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return block;
}

export function bodyOf(text: string) {
  const bytes = Buffer.from(text);
  return Buffer.concat([bytes], Math.ceil(bytes.length / 512) * 512);
}

export function entryOf(name: string, text: string, type = "0") {
  const header = headerOf(name, Buffer.byteLength(text), type);
  return Buffer.concat([header, bodyOf(text)]);
}

export function archiveOf(...parts: Uint8Array[]) {
  return Buffer.concat([...parts, Buffer.alloc(1024)]);
}
