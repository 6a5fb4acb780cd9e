// The blocks of a tar archive: v7, POSIX ustar and pax, and GNU.

import { BitVector, ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";

export const BLOCK = 512;

/** Tar names no encoding. What is not UTF-8 is read as Latin-1, which loses nothing. */
function text(size: number): c.Codec<string> {
  return c.choice(
    c.paddedString(size),
    c.paddedString(size, { encoding: "latin1" }),
  );
}

function octal(size: number): c.Codec<number> {
  return c.textInteger({ radix: 8, size, terminator: "\0" });
}

/** GNU's form for what octal cannot hold: a set bit, and then two's complement. */
function base256(size: number): c.Codec<number> {
  const width = size * 8 - 1;
  return c.constant(c.bool, true).dropLeft(c.bits(width)).narrow(
    (bits) => {
      const value = Number(bits.toBigInt({ signed: true }));
      return Number.isSafeInteger(value)
        ? { ok: true, value }
        : { ok: false, error: "Cannot read a number of more than 53 bits" };
    },
    (n) => BitVector.fromBigInt(BigInt(n), { size: width }),
  );
}

function number(size: number): c.Codec<number> {
  return c.choice(octal(size), base256(size));
}

/** Where POSIX has its prefix, GNU describes a sparse file. */
const sparseFields = c.struct({
  timesAndMap: c.ignore(137 * 8),
  hasMoreMap: c.boolOf(8),
  realSize: number(12),
});

const fields = c.struct({
  name: text(100),
  mode: number(8),
  uid: number(8),
  gid: number(8),
  size: number(12),
  mtime: number(12),
  /** Encoding a `header` fills it in. */
  checksum: octal(8),
  type: c.string(1, { encoding: "latin1" }),
  linkName: text(100),
  /** `"ustar"` in POSIX, with a space after it in GNU, and empty in v7. */
  magic: text(6),
  version: text(2),
  userName: text(32),
  groupName: text(32),
  device: c.ignore(16 * 8),
}).append(({ magic, type }) => ({
  prefix: c.conditional(magic.map((text) => text === "ustar"), text(155)),
  sparse: c.conditional(
    magic.combine(type, (text, type) => text === "ustar " && type === "S"),
    sparseFields,
  ),
}));
export type Header = c.Infer<typeof fields>;

const block = c.fixedSizeBytes(BLOCK, fields);

/** These types have no body, whatever their size says. */
export const BODILESS = /[1-6]/;

export function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

/** A whole archive in memory, for `explain`. It heeds no checksum, pax size or sparse map. */
export const blocks = c.array(
  c.struct({ header: block }).append(({ header }) => ({
    body: c.bytes(
      header.map(({ type, size }) => BODILESS.test(type) ? 0 : padded(size)),
    ),
  })),
);

const CHECKSUM_AT = 148;

/** The sum of a block's bytes, in which the checksum's own field counts as spaces. */
function sumOf(bytes: Uint8Array | Int8Array): number {
  let sum = 0;
  for (let i = 0; i < BLOCK; i += 4) {
    sum += bytes[i] + bytes[i + 1] + bytes[i + 2] + bytes[i + 3];
  }
  for (let i = CHECKSUM_AT; i < CHECKSUM_AT + 8; i++) sum += 0x20 - bytes[i];
  return sum;
}

function isIntact(bytes: Uint8Array, { checksum }: Header): boolean {
  // Some old programs summed signed bytes.
  return checksum === sumOf(bytes) || checksum === sumOf(new Int8Array(bytes));
}

/** A header, or `undefined` for a block of zeros, two of which end an archive. */
export const header = c.uint8Array(BLOCK).narrow<Header | undefined>(
  (bytes) => {
    const result = block.tryDecode(bytes);
    if (!result.ok || isIntact(bytes, result.value)) return result;
    return bytes.some((byte) => byte !== 0)
      ? { ok: false, error: "the checksum does not match" }
      : { ok: true, value: undefined };
  },
  (value) => {
    if (!value) return new Uint8Array(BLOCK);
    const bytes = block.encode(value);
    bytes.set(octal(8).encode(sumOf(bytes)), CHECKSUM_AT);
    return bytes;
  },
);

/** A block that goes on with a sparse file's map. Its value is whether another follows. */
export const sparseMap = c.ignore(504 * 8).dropLeft(c.boolOf(8))
  .dropRight(c.ignore(7 * 8));

/** The body of a GNU long name or long link name. */
export const longName = text;

/** `LENGTH KEY=VALUE\n`, where the length counts its own digits. */
const paxRecord = c.variableSizeDelimited(0x20, c.ascii).consume(
  (digits): c.Codec<string> => {
    const size = Number(digits) - digits.length - 2;
    if (!/^\d{1,9}$/.test(digits) || size < 1) {
      return c.fail("Cannot read the length of a pax record");
    }
    const line = c.choice(c.utf8, c.latin1);
    return c.exactSizeBytes(size, line).dropRight(c.constant(0x0a));
  },
  (line) => {
    const size = ByteVector.encodeUtf8(line).size + 2;
    return `${size + `${size + `${size}`.length}`.length}`;
  },
).narrow<readonly [string, string]>(
  (line) => {
    const at = line.indexOf("=");
    return at > 0
      ? { ok: true, value: [line.slice(0, at), line.slice(at + 1)] }
      : { ok: false, error: "Cannot read a pax record that has no key" };
  },
  ([key, value]) => `${key}=${value}`,
);

/** The body of a pax extended header: keys and values. */
export const paxRecords = c.array(paxRecord);
