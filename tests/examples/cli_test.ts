import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { printable } from "../../examples/_cli.ts";
import { png } from "../../examples/formats/png.ts";
import { gradient } from "../../examples/png/gradient.ts";
import { lacksRun, runExample } from "./_data.ts";

const CONTROLS = "\x1b[2J\x9b\x7f\r\u202e";

Deno.test("cli: escaping leaves plain text alone, and JSON its meaning", () => {
  assert.equal(printable("é █\n\x1b[2J"), "é █\n\\u001b[2J");
  const json = printable(JSON.stringify(CONTROLS));
  assert.match(json, /^[ -~]+$/);
  assert.equal(JSON.parse(json), CONTROLS);
});

Deno.test("cli: no control character of a file or its name is printed", {
  ignore: lacksRun,
}, async () => {
  const { chunks } = png.decode(await gradient(1, 1));
  const file = png.encode({
    chunks: chunks.toSpliced(1, 0, {
      type: "iTXt",
      keyword: "marker\x9b",
      compressionMethod: 0,
      language: "\x1b",
      translatedKeyword: CONTROLS,
      text: CONTROLS,
    }),
  });
  const runs = await Promise.all([
    runExample("png.ts", [], file),
    runExample("png.ts", ["--explain"], file),
    runExample("mpegts.ts", [`marker${CONTROLS}`]),
  ]);
  for (const { stdout, stderr } of runs) {
    assert.match(stdout + stderr, /marker/);
    assert.doesNotMatch(stdout + stderr, /(?!\n)[\p{Cc}\u202e]/u);
  }
});

Deno.test("cli: a full output device is one line of error", {
  ignore: lacksRun || Deno.build.os !== "linux",
}, async () => {
  const { code, stderr } = await new Deno.Command("sh", {
    args: [
      "-c",
      '"$0" run -qR capture.ts loopback.pcap > /dev/full',
      Deno.execPath(),
    ],
    cwd: fileURLToPath(new URL("../../examples", import.meta.url)),
  }).output();
  assert.match(new TextDecoder().decode(stderr), /^error: Cannot write .*\n$/);
  assert.equal(code, 1);
});
