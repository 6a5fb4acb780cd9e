import assert from "node:assert/strict";
import { BitVector, ByteVector } from "../../bits/mod.ts";
import { policy } from "../../codec/_specialise/policy.ts";
import * as c from "../../codec/mod.ts";

/** Hex, or bits written as `0b…`. */
export function bitsOf(text: string) {
  return text.startsWith("0b")
    ? BitVector.fromBin(text)
    : BitVector.fromHex(text);
}

/** Vectors keep their content private, where not every runtime's `deepEqual` looks. */
export function plain(value: unknown): unknown {
  if (value instanceof BitVector) return `bits ${value.toBin()}`;
  if (value instanceof ByteVector) return `bytes ${value.toHex()}`;
  if (Array.isArray(value)) return Array.from(value, plain);
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) {
    return value;
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, plain(item)]),
  );
}

export function assertSame(
  actual: unknown,
  expected: unknown,
  message?: string,
) {
  assert.deepEqual(
    plain(actual),
    plain(expected),
    ...message ? [message] as const : [] as const,
  );
}

/** Builds under one setting, whichever the suite is running on. */
export function builtWith<T>(
  specialise: "auto" | "eager" | "never",
  build: () => T,
) {
  const { mode } = policy;
  c.configure({ specialise });
  try {
    return build();
  } finally {
    c.configure({ specialise: mode });
  }
}

/** `value` and `encoding` give each other, alone and at every offset in a byte. */
export function assertCodes<A>(
  codec: c.Codec<A>,
  value: NoInfer<A>,
  encoding: string,
) {
  const bits = bitsOf(encoding);
  assert.equal(codec.encodeBits(value).toBin(), bits.toBin());
  assertSame(codec.decode(bits), value);
  const { lowerBound, upperBound = Infinity } = codec.sizeBound;
  assert.ok(
    lowerBound <= bits.size && bits.size <= upperBound,
    `${codec} bounds`,
  );
  for (let offset = 0; offset < 8; offset++) {
    const prefix = BitVector.high(offset);
    const shifted = c.constant(prefix).dropLeft(codec);
    assert.equal(
      shifted.encodeBits(value).toBin(),
      prefix.concat(bits).toBin(),
    );
    assertSame(shifted.decode(prefix.concat(bits)), value);
  }
}

export function assertUndecodable(
  codec: c.Decoder<unknown>,
  input: string,
  expected: object,
) {
  assert.throws(() => codec.decode(bitsOf(input)), {
    name: "CodecError",
    ...expected,
  });
}

export function assertUnencodable(
  codec: c.Encoder<never>,
  value: unknown,
  expected: object = {},
) {
  assert.throws(() => codec.encode(value as never), {
    name: "CodecError",
    kind: "invalid-value",
    ...expected,
  });
}
