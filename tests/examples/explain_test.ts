import assert from "node:assert/strict";
import * as c from "@x/bits/codec";
import { wholeFile } from "../../examples/capture/whole_file.ts";
import { gradient } from "../../examples/png/gradient.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";

/** Null packets, each after a time of arrival. */
function m2ts(count: number): Uint8Array {
  const bytes = new Uint8Array(192 * count);
  for (let i = 0; i < count; i++) {
    bytes.set([0x47, 0x1f, 0xff, 0x10], i * 192 + 4);
  }
  return bytes;
}

Deno.test("--explain-html writes a page, and fails with bad input", {
  ignore: lacksRun,
}, async () => {
  const capture = new URL("../../examples/loopback.pcap", import.meta.url);
  const cases = [
    ["png.ts", await gradient(8, 8), /"width","8"/],
    [
      "capture.ts",
      Deno.readFileSync(capture).subarray(0, 114),
      /"timeToLive","64"/,
    ],
    ["mpegts.ts", m2ts(5), /"pid","8191"/],
  ] as const;
  await Promise.all(cases.map(async ([name, input, field]) => {
    const good = await runExample(name, ["--explain-html"], input);
    assert.deepEqual([good.code, good.stderr], [0, ""]);
    assert.match(good.stdout, /^<!doctype html>.*<\/html>\s*$/s);
    assert.match(good.stdout, field);

    const cut = await runExample(name, ["--explain-html"], input.slice(0, -3));
    assert.equal(cut.code, 1);
    assert.match(cut.stdout, /"failure":.*insufficient-bits/);
  }));
});

Deno.test("a whole capture explains as many packets as it has", {
  ignore: lacksData,
}, () => {
  for (
    const { name, bytes, expected } of [
      ...samples("pcap"),
      ...samples("pcapng"),
    ]
  ) {
    if (bytes.length > 20_000 || name.endsWith(".gz")) continue;
    const { root, error } = c.explain(wholeFile, bytes, {
      maxFields: Infinity,
    });
    assert.equal(error, undefined, name);
    const packets = root.children.at(-1)!.children.filter(({ children }) =>
      children.some(({ path }) => path.at(-1) === "frame")
    );
    assert.equal(packets.length, expected.packets, name);
  }
});
