// Seeded C structs, each as C source and as a codec with a value.

// deno-lint-ignore-file no-explicit-any
import { crc32 } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { Random } from "../../codec/_random.ts";

export const COUNT = 50;

/** What gcc is asked for. Under `-mx32` types have the sizes and alignments of wasm32. */
export const TARGETS = {
  "x86-64": { flags: ["-m64"], pointerBits: 64, isLittle: true },
  "x32": { flags: ["-mx32"], pointerBits: 32, isLittle: true },
  "big-endian": {
    flags: ["-m64", "-fsso-struct=big-endian"],
    pointerBits: 64,
    isLittle: false,
  },
};

export type Target = typeof TARGETS[keyof typeof TARGETS];

/** A C type, and one value of it. */
export interface Sample {
  /** What stands before and after the name in a declaration. */
  readonly type: string;
  readonly suffix: string;
  readonly initialiser: string;
  readonly codec: c.Codec<any>;
  readonly value: unknown;
}

function scalar(rng: Random, { pointerBits, isLittle }: Target): Sample {
  const { uint16, int16, uint32, int32, uint64, int64, float32, float64 } = c;
  const n = rng.between(1, 100);
  const pointer: [string, c.Codec<any>, number | bigint] = pointerBits === 64
    ? [isLittle ? "void *" : "__UINTPTR_TYPE__", c.uint64L, BigInt(n)]
    : ["void *", c.uint32L, n];
  const [type, little, value, big = uint64] = rng.pick<
    [string, c.Codec<any>, unknown, c.Codec<any>?]
  >([
    ["unsigned char", c.uint8, n, c.uint8],
    ["signed char", c.int8, -n, c.int8],
    ["unsigned short", c.uint16L, n * 601, uint16],
    ["short", c.int16L, -n, int16],
    ["unsigned", c.uint32L, n * 40000001, uint32],
    ["int", c.int32L, -n, int32],
    ["unsigned long long", c.uint64L, BigInt(n) * 0x10203040506070n, uint64],
    ["long long", c.int64L, -BigInt(n), int64],
    ["float", c.float32L, n / 4, float32],
    ["double", c.float64L, n / 8, float64],
    pointer,
  ]);
  const codec = isLittle ? little : big;
  return { type, suffix: "", initialiser: `(${type})${value}`, codec, value };
}

function text(rng: Random): Sample {
  const size = rng.between(1, 7);
  const value = "abcdefg".slice(0, rng.between(0, size));
  const codec = c.paddedString(size);
  const initialiser = `"${value}"`;
  return { type: "char", suffix: `[${size}]`, initialiser, codec, value };
}

function arrayOf(item: Sample, count: number): Sample {
  return {
    type: item.type,
    suffix: `[${count}]${item.suffix}`,
    initialiser: `{${Array(count).fill(item.initialiser)}}`,
    codec: c.arrayOfN(count, item.codec),
    value: Array(count).fill(item.value),
  };
}

/** The struct for `seed`, and the C that declares it and those within it. */
export function randomStruct(
  seed: number,
  target: Target,
): Sample & { readonly declarations: string } {
  const rng = new Random(seed);
  const declarations: string[] = [];

  function member(depth: number): Sample {
    const kind = rng.below(10);
    if (kind === 0) return text(rng);
    if (kind > 3 || depth > 2) return scalar(rng, target);
    if (kind === 1) return struct(depth + 1);
    return arrayOf(member(depth + 1), rng.between(1, 3));
  }

  function struct(depth: number): Sample {
    const members = rng.times(rng.between(1, 6), () => member(depth));
    const pack = rng.pick([undefined, undefined, undefined, 1, 2, 4, 8]);
    const type = `struct s${seed}_${declarations.length}`;
    const body = members.map((m, i) => `${m.type} m${i}${m.suffix};`).join(" ");
    declarations.push(`#pragma pack(${pack ?? ""})\n${type} { ${body} };`);
    const named = <T>(part: (member: Sample) => T) =>
      Object.fromEntries(members.map((m, i) => [`m${i}`, part(m)]));
    return {
      type,
      suffix: "",
      initialiser: `{${members.map((m) => m.initialiser)}}`,
      codec: c.cStruct(named((m) => m.codec), { pack }),
      value: named((m) => m.value),
    };
  }

  return { ...struct(0), declarations: declarations.join("\n") };
}

/** An object's bytes, short enough to keep. */
export function fingerprint(bytes: Uint8Array): string {
  return `${bytes.length}:${crc32(bytes).toString(16)}`;
}
