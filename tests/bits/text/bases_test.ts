import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  type Alphabet,
  alphabets,
  bin,
  BitVector,
  ByteVector,
  hex,
} from "../../../bits/mod.ts";
import {
  assertHolds,
  type Bits,
  bitVectors,
  byteVectors,
  check,
  groups,
  pack,
  repeat,
  unpack,
  valueOf,
} from "../_model.ts";

/** Runs as on a runtime whose `Uint8Array` has no hex or base64. */
async function withoutNative(run: () => unknown): Promise<void> {
  const methods = [
    [Uint8Array, "fromHex"],
    [Uint8Array, "fromBase64"],
    [Uint8Array.prototype, "toHex"],
    [Uint8Array.prototype, "toBase64"],
  ] as const;
  const saved = methods.map(([owner, key]) =>
    Object.getOwnPropertyDescriptor(owner, key)!
  );
  for (const [owner, key] of methods) {
    assert.ok(Reflect.deleteProperty(owner, key));
  }
  try {
    await run();
  } finally {
    methods.forEach(([owner, key], i) =>
      Object.defineProperty(owner, key, saved[i])
    );
  }
}

function testBothWays(name: string, run: () => void | Promise<void>): void {
  Deno.test(name, run);
  Deno.test(`${name}, without native methods`, () => withoutNative(run));
}

function spell(bits: Bits, { digits, padding }: Alphabet): string {
  const width = Math.log2(digits.length);
  let text = groups(bits, width).map((group) =>
    digits[Number(valueOf(group.concat(repeat(width - group.length, 0))))]
  ).join("");
  while (padding && text.length * width % 8) text += padding;
  return text;
}

function spellBase58(bits: Bits): string {
  const { digits } = alphabets.base58;
  let text = "";
  for (let n = valueOf(bits); n; n /= 58n) {
    text = digits[Number(n % 58n)] + text;
  }
  for (const byte of pack(bits)) {
    if (byte) break;
    text = "1" + text;
  }
  return text;
}

testBothWays("the vectors of RFC 4648", () => {
  const rows = [
    ["", "", "", "", ""],
    ["f", "Zg==", "MY======", "CO======", "66"],
    ["fo", "Zm8=", "MZXQ====", "CPNG====", "666F"],
    ["foo", "Zm9v", "MZXW6===", "CPNMU===", "666F6F"],
    ["foob", "Zm9vYg==", "MZXW6YQ=", "CPNMUOG=", "666F6F62"],
    ["fooba", "Zm9vYmE=", "MZXW6YTB", "CPNMUOJ1", "666F6F6261"],
    [
      "foobar",
      "Zm9vYmFy",
      "MZXW6YTBOI======",
      "CPNMUOJ1E8======",
      "666F6F626172",
    ],
  ];
  for (const [text, base64, base32, base32Hex, base16] of rows) {
    const bytes = ByteVector.encodeAscii(text);
    const alphabet = alphabets.base32Hex;
    assert.equal(bytes.toBase64(), base64);
    assert.equal(bytes.toBase32(), base32);
    assert.equal(bytes.toBase32({ alphabet }), base32Hex);
    assert.equal(bytes.toHex({ alphabet: alphabets.hexUppercase }), base16);
    assert.equal(ByteVector.fromBase64(base64).decodeAscii(), text);
    assert.equal(ByteVector.fromBase32(base32).decodeAscii(), text);
    assert.equal(
      ByteVector.fromBase32(base32Hex, { alphabet }).decodeAscii(),
      text,
    );
    assert.equal(ByteVector.fromHex(base16).decodeAscii(), text);
  }
});

testBothWays("every alphabet agrees with the model, both ways", async () => {
  const names = {
    2: "Bin",
    16: "Hex",
    32: "Base32",
    58: "Base58",
    64: "Base64",
  } as const;
  const sizes = fc.oneof(fc.nat(60), fc.nat(700));
  await check(
    fc.property(byteVectors(sizes), fc.nat(2), (sample, zeros) => {
      const vector = ByteVector.low(zeros).concat(sample.vector);
      const bits = repeat(zeros * 8, 0).concat(sample.bits);
      for (const alphabet of Object.values(alphabets)) {
        const name = names[alphabet.digits.length as keyof typeof names];
        const text = name === "Base58"
          ? spellBase58(bits)
          : spell(bits, alphabet);
        assert.equal(vector[`to${name}`]({ alphabet }), text);
        for (
          const form of [
            text,
            text.replaceAll("=", ""),
            text.replace(/.../g, "$&\r\n"),
          ]
        ) {
          assertHolds(ByteVector[`from${name}`](form, { alphabet }), bits);
        }
        assertHolds(BitVector[`from${name}`](text, { alphabet }), bits);
      }
    }),
    40,
  );
});

testBothWays("a partial byte is padded with zeros", async () => {
  await check(fc.property(bitVectors(fc.nat(100)), ({ vector, bits }) => {
    const padded = unpack(pack(bits));
    assert.equal(vector.toBin(), bits.join(""));
    assert.equal(vector.toHex(), spell(bits, alphabets.hex));
    assert.equal(vector.toBase32(), spell(padded, alphabets.base32));
    assert.equal(vector.toBase58(), spellBase58(padded));
    assert.equal(vector.toBase64(), spell(padded, alphabets.base64));
    assertHolds(BitVector.fromBin(bits.join("")), bits);
    assertHolds(
      BitVector.fromHex(vector.toHex()),
      bits.concat(repeat(-bits.length & 3, 0)),
    );
  }));
});

testBothWays("text is read as people write it", () => {
  for (
    const text of ["0xCAFE", " 0Xca_fe\n", "ca\tFE", "\ufeffca\u00a0fe\r\n"]
  ) {
    assert.equal(ByteVector.fromHex(text).toHex(), "cafe");
  }
  assert.equal(BitVector.fromBin("0b10_1 1").toBin(), "1011");
  assert.equal(ByteVector.fromHex("0b10").toHex(), "0b10");
  assert.equal(ByteVector.fromBase32("mzxq====").decodeAscii(), "fo");
  assert.equal(ByteVector.fromBase64("\ufeffZm8=\r\n").decodeAscii(), "fo");
  const crockford = { alphabet: alphabets.base32Crockford };
  assert.equal(
    ByteVector.fromBase32("oOiI-lL0z", crockford).toBase32(crockford),
    "0011110Z",
  );
  const alphabet = { ...alphabets.hex, ignore: ":" };
  assert.equal(ByteVector.fromHex("CA:FE", { alphabet }).toHex(), "cafe");
});

testBothWays("hex is read as tools print it", () => {
  const texts = [
    "de:ad:be:ef",
    "DE-AD-BE-EF",
    "dead-beef",
    "0xde, 0xad, 0xbe, 0xef",
    "  0xDE,0XAD,\r\n  0xbe , 0xef,\n",
    "0xde 0xad\t0xbe_ef",
    "    de:ad:\r\n    be:ef\r\n",
    "\ufeffde:ad\nbe:ef",
  ];
  for (const text of texts) {
    assert.equal(ByteVector.fromHex(text).toHex(), "deadbeef", text);
    const alphabet = alphabets.hexUppercase;
    assert.equal(BitVector.fromHex(text, { alphabet }).toHex(), "deadbeef");
  }
});

testBothWays("a list that could be misread is refused", () => {
  const odd = "a group has an odd number of digits";
  const rows = [
    ["0x1, 0x2", odd, 0],
    ["0x01 0x2 0x3", odd, 5],
    ["00:1b:c:d", odd, 6],
    ["10-20", 'unexpected "-"', 2],
    ["-12", 'unexpected "-"', 0],
    ["0x12, -0x34", 'unexpected "-"', 6],
    ["fe80::01", 'unexpected ":"', 4],
    ["00000010: dead beef", 'unexpected ":"', 8],
    ["de:", 'unexpected ":"', 2],
    ["de,,ad", 'unexpected ","', 3],
    ["0xde, 0x", 'unexpected "x"', 7],
    ["0xde, 0x0xad", 'unexpected "x"', 9],
    ["de:ag", 'unexpected "g"', 4],
  ] as const;
  for (const [text, reason, index] of rows) {
    for (const type of [ByteVector, BitVector]) {
      assert.throws(
        () => type.fromHex(text),
        new SyntaxError(`Cannot decode hex: ${reason} at index ${index}`),
      );
    }
  }
});

Deno.test("a literal may have comments, which hide values too", () => {
  const size = hex`02`;
  const frame = hex`
    ca fe    # magic: 0x1, 0x2
    ${size}  ; not ${size} or ${size} ff
    0x01, ${size}, 0x03,`;
  assert.equal(frame.toHex(), "cafe02010203");
  assert.equal(bin`10 # two\n1 ; one`.toBin(), "101");
  assert.throws(() => hex`# note\nag`, /"g" at index 8/);
});

testBothWays("bad text names the character and its index", () => {
  const rows: [() => unknown, string][] = [
    [() => ByteVector.fromHex("0x ca ge"), 'hex: unexpected "g" at index 6'],
    [() => ByteVector.fromHex("00😀"), 'hex: unexpected "😀" at index 2'],
    [
      () => ByteVector.fromHex("abc "),
      'hex: an incomplete byte ends with "c" at index 2',
    ],
    [() => BitVector.fromBin("0b012"), 'binary: unexpected "2" at index 4'],
    [() => ByteVector.fromBase32("M1"), 'base32: unexpected "1" at index 1'],
    [() => ByteVector.fromBase58("11l"), 'base58: unexpected "l" at index 2'],
    [() => ByteVector.fromBase64("-_8="), 'base64: unexpected "-" at index 0'],
    [
      () => ByteVector.fromBase64("Zg==Zg=="),
      'base64: unexpected "Z" at index 4',
    ],
    [() => ByteVector.fromBase64("Zg==="), 'base64: unexpected "=" at index 4'],
    [
      () => ByteVector.fromBase64("Zg="),
      "base64: padding is missing at index 3",
    ],
    [
      () => ByteVector.fromBase64("Zh=="),
      'base64: an incomplete byte ends with "h" at index 1',
    ],
    [
      () => ByteVector.fromBase64("A"),
      'base64: an incomplete byte ends with "A" at index 0',
    ],
  ];
  for (const [run, message] of rows) {
    assert.throws(run, new SyntaxError(`Cannot decode ${message}`));
  }
});

Deno.test("native methods change no result and no error", async () => {
  const text = fc.string({
    unit: fc.constantFrom(..."AAQgw0x1f+/-_== \n\f"),
    maxLength: 9,
  });
  const outcomes = (text: string) =>
    [
      () => ByteVector.fromHex(text),
      () => ByteVector.fromBase64(text),
      () => ByteVector.fromBase64(text, { alphabet: alphabets.base64Url }),
      () => ByteVector.fromBase64(text, { alphabet: alphabets.base64NoPad }),
    ].map((run) => {
      try {
        return run().toBin();
      } catch (error) {
        return String(error);
      }
    });
  await check(
    fc.property(text, (text) => {
      const native = outcomes(text);
      return withoutNative(() => assert.deepEqual(outcomes(text), native));
    }),
    2000,
  );
});

Deno.test("a bad alphabet is refused", () => {
  for (const digits of ["012", "00", "0é"]) {
    assert.throws(() => hex`00`.toBin({ alphabet: { digits } }), RangeError);
  }
  assert.throws(
    () => hex`00`.toHex({ alphabet: alphabets.base64 }),
    RangeError,
  );
});
