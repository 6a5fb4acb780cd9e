import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import { policy } from "../../../codec/_specialise/policy.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";
import { assertSame, builtWith } from "../_support.ts";
import { FormatGenerator } from "../laws/_generate.ts";

async function moduleOf(codecs: c.AnyCodec[]): Promise<c.Precompiled> {
  const source = c.precompile(codecs);
  assert.doesNotMatch(source, /^import/m);
  const url = `data:text/javascript,${encodeURIComponent(source)}`;
  return (await import(url)).default;
}

/** Runs `use` with nothing but `precompiled`, and says what it took and what it missed. */
function using(precompiled: c.Precompiled, use: () => void) {
  const misses: string[] = [];
  let hits = 0;
  const counted = Object.entries(precompiled).map(([key, factory]) => [
    key,
    (constants: never) => (hits++, factory(constants)),
  ]);
  c.configure({
    precompiled: Object.fromEntries(counted),
    onPrecompiledMiss: ({ codec, direction }) =>
      misses.push(`${direction} ${codec}`),
  });
  try {
    builtWith("never", use);
  } finally {
    policy.lookUp = undefined;
  }
  return { hits, misses };
}

const point = () => c.struct({ x: c.int16, y: c.int16 });

Deno.test("a module serves decoding, encoding and streams", async () => {
  const module = await moduleOf([point()]);
  const outcome = using(module, () => {
    const codec = point();
    assert.deepEqual(codec.decode(hex`0001 ffff`), { x: 1, y: -1 });
    assert.equal(codec.encodeBits({ x: 1, y: 2 }).toHex(), "00010002");
    const stream = StreamDecoder.many(codec).decode(new Uint8Array(400));
    assert.equal([...stream].length, 100);
    assert.throws(() => codec.decode(hex`0001 ff`), { path: ["y"] });
  });
  assert.deepEqual(outcome, { hits: 3, misses: [] });
});

Deno.test("it may be configured after the codecs are built", async () => {
  const codec = builtWith("never", point);
  const module = await moduleOf([point()]);
  const outcome = using(module, () => codec.decode(hex`0001 ffff`));
  assert.deepEqual(outcome, { hits: 1, misses: [] });
});

Deno.test("it covers what lazily reaches, even if that has no end", async () => {
  type Tree = { id: number; children: Tree[] };
  const tree = (): c.Codec<Tree> =>
    c.struct({ id: c.uint8, children: c.arrayOfN(c.uint8, c.lazily(tree)) });
  const build = () => c.tuple(c.uint8, c.lazily(tree));
  const { hits, misses } = using(await moduleOf([build()]), () => {
    const bytes = hex`07  01 01 02 00`;
    const codec = build();
    assertSame(codec.encode(codec.decode(bytes)), bytes.toUint8Array());
  });
  assert.deepEqual(misses, []);
  assert.ok(hits >= 4);
});

Deno.test("a stale module is reported once, and changes no result", async () => {
  const module = await moduleOf([point()]);
  const outcome = using(module, () => {
    const codec = c.struct({ x: c.int16, y: c.uint16 });
    for (let i = 0; i < 500; i++) {
      assert.deepEqual(codec.decode(hex`0001 ffff`), { x: 1, y: 65535 });
    }
  });
  const misses = ["decode struct(x: int16, y: uint16)"];
  assert.deepEqual(outcome, { hits: 0, misses });
});

Deno.test("callbacks come from the running program, not from the module", async () => {
  const times = (factor: number) =>
    c.tuple(c.uint8.xmap((n) => n * factor, (n) => n / factor));
  const outcome = using(await moduleOf([times(2)]), () => {
    assert.deepEqual(times(10).decode(hex`03`), [30]);
  });
  assert.deepEqual(outcome, { hits: 1, misses: [] });
});

Deno.test("a field's name cannot break out of the module", async () => {
  const name = '"}`*/\n\u2028</script>';
  const build = () => c.struct({ [name]: c.uint8, ["__proto__"]: c.uint8 });
  const { hits } = using(await moduleOf([build()]), () => {
    assert.deepEqual(Object.keys(build().decode(hex`0102`)), [
      name,
      "__proto__",
    ]);
  });
  assert.equal(hits, 1);
});

Deno.test("random formats find all of their code", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const generator = new FormatGenerator(new Random(seed), false);
    const format = generator.any(3);
    await generator.prepare();
    const [listed, reference] = [0, 1].map(() =>
      builtWith("never", format.make)
    );
    // What a callback returns cannot be found, and `lazily` may hide one.
    if (/flatZip|flatMap|lazily/.test(`${listed}`)) continue;
    const value = format.value();
    const bits = reference.encodeBits(value);
    const { misses } = using(await moduleOf([listed]), () => {
      const codec = format.make();
      assertSame(codec.encodeBits(value), bits);
      assertSame(codec.decode(bits), value);
    });
    assert.deepEqual(misses, [], `seed ${seed}: ${listed}`);
  }
});

Deno.test("wrong arguments are refused", () => {
  assert.throws(() => c.precompile(point() as never), /expected a list/);
  assert.throws(() => c.precompile([1] as never), /as a codec/);
  for (const precompiled of ["export default {}", { default: {} }, null]) {
    assert.throws(() => c.configure({ precompiled } as never), {
      name: "TypeError",
      message: /the default export/,
    });
  }
});
