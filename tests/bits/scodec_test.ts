// Replays results recorded from scodec-bits. A case is its arguments and then its
// result, joined by "|". "12:abc0" is 12 bits, "xabcd" is two bytes, and "!" is a
// refusal. Java has no unsigned integers, so those were recorded modulo 2^width.

import assert from "node:assert/strict";
import {
  alphabets,
  BitVector,
  ByteVector,
  crc,
  crc32,
  crc32c,
} from "../../bits/mod.ts";
import recorded from "./scodec_cases.json" with { type: "json" };

/** The cases where we differ on purpose, with our result. docs/scodec.md says why. */
const DIFFERENCES: Record<string, string> = {
  // Integers never wrap, and are not tied to Java's widths.
  "BitVector.fromInt 200|8|false|8:c8": "!",
  "BitVector.fromInt 300|8|false|8:2c": "!",
  "BitVector.fromInt 1|40|false|!": "40:0000000001",
  "toInt 40:ffffffffff|true|false|!": "-1",
  // scodec's result does not mean what was asked for.
  "nand 4:30|4:50|4:40": "4:e0",
  "nor 4:30|4:50|4:d0": "4:80",
  "sliceToInt 24:abcdef|0|16|false|true|61389": "52651",
  "ByteVector.fromBigInt 1||false|x40": "x01",
  "ByteVector.fromBase58 1 1|x00c6": "x0000",
  // Text must spell whole bytes exactly.
  "ByteVector.fromHex abc|x0abc": "!",
  "ByteVector.fromHex 00 # note|x00": "!",
  "ByteVector.fromBin 101|x05": "!",
  "ByteVector.fromBin 00000001 1|x0003": "!",
  "ByteVector.fromBase32 M|x60": "!",
  "ByteVector.fromBase32 MZ======|x66": "!",
  "ByteVector.fromBase64 Zh==|x66": "!",
  "ByteVector.fromBase32 my======|!": "x66",
  // An index or a shift that is out of range is an error.
  "insert 4:30|9|true|5:38": "!",
  "splice 4:30|9|4:50|8:35": "!",
  "patch 4:30|9|4:50|8:35": "!",
  "shiftLeft 12:fff0|-1|12:fff0": "!",
  "rotateLeft 12:fff0|-1|12:fff0": "!",
};

function parse(text: string): unknown {
  if (text[0] === "x") return ByteVector.fromHex(text.slice(1));
  if (text.includes(":")) return parseBits(text);
  return text === "true" || text === "false" ? text === "true" : Number(text);
}

function parseBits(text: string): BitVector {
  const [size, hex] = text.split(":");
  return BitVector.fromHex(hex).take(Number(size));
}

function print(value: unknown): string {
  if (value instanceof ByteVector) return `x${value.toHex()}`;
  if (!(value instanceof BitVector)) return String(value);
  return `${value.size}:${value.toByteVector().toHex()}`;
}

function call(target: unknown, method: string, ...args: unknown[]): unknown {
  return (target as Record<string, (...args: unknown[]) => unknown>)
    [method](...args);
}

function alphabetOption(name?: string) {
  const alphabet = alphabets[name as keyof typeof alphabets];
  // scodec pads Crockford's base32, which ours does only when it is asked to.
  const isCrockford = name === "base32Crockford";
  return { alphabet: isCrockford ? { ...alphabet, padding: "=" } : alphabet };
}

function runFactory(type: unknown, method: string, args: string[]): unknown {
  if (!method.endsWith("Int")) {
    return call(type, method, args[0], alphabetOption(args[1]));
  }
  const [value, size, littleEndian] = args;
  return call(type, method, (method === "fromInt" ? Number : BigInt)(value), {
    size: size ? Number(size) : undefined,
    littleEndian: parse(littleEndian),
  });
}

function runCrc(name: string, args: string[]): BitVector {
  const [input, poly, init, reflectIn, reflectOut, xorOut] = args;
  const number = (text: string) => parseBits(text).toBigInt({ signed: false });
  const sum = name === "crc32" ? crc32 : name === "crc32c" ? crc32c : crc({
    width: parseBits(poly).size,
    poly: number(poly),
    init: number(init),
    reflectIn: reflectIn === "true",
    reflectOut: reflectOut === "true",
    xorOut: number(xorOut),
  });
  return BitVector.fromBigInt(BigInt(sum(parseBits(input))), {
    size: sum.width,
    signed: false,
  });
}

function run(name: string, args: string[]): unknown {
  const [type, factory] = name.split(".");
  if (factory) {
    const target = type === "BitVector" ? BitVector : ByteVector;
    return runFactory(target, factory, args);
  }
  if (name.startsWith("crc")) return runCrc(name, args);
  const [self, ...rest] = args.map(parse);
  if (name.startsWith("toBase")) {
    return call(self, name, alphabetOption(args[1]));
  }
  // scodec's positional flags are our options.
  if (/(Byte|Short|Int|Long)$|shiftRight/.test(name) && name !== "getByte") {
    const flags = rest.findIndex((arg) => typeof arg === "boolean");
    const [signed, littleEndian] = rest.splice(flags);
    rest.push({ signed, littleEndian });
  }
  return call(self, name, ...rest);
}

async function outcome(name: string, args: string[]): Promise<string> {
  try {
    return print(await run(name, args));
  } catch (error) {
    if (error instanceof RangeError || error instanceof SyntaxError) return "!";
    throw error;
  }
}

Deno.test(`results agree with ${recorded.recordedFrom}`, async () => {
  const differences: Record<string, string> = {};
  let agreed = 0;
  for (const [name, cases] of Object.entries(recorded.cases)) {
    for (const line of cases) {
      const args = line.split("|");
      const expected = args.pop();
      const actual = await outcome(name, args);
      if (actual === expected) agreed++;
      else differences[`${name} ${line}`] = actual;
    }
  }
  assert.deepEqual(differences, DIFFERENCES);
  assert.ok(agreed >= 1000, `only ${agreed} cases agreed`);
});
