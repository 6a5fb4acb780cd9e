// workerd does not enforce the 128 MB of a deployed Worker, so this watches its memory.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { archiveOf, entryOf, headerOf } from "../examples/_tar.ts";
import { content } from "../stream/reading/_support.ts";
import { workerd } from "./_servers.ts";

const SIZE = 256 * 2 ** 20;
const LIMIT = 128e6;

function peakBytesOf(pid: number): number {
  const status = Deno.readTextFileSync(`/proc/${pid}/status`);
  assert.match(status, /^Name:\s+workerd/);
  return Number(/VmHWM:\s+(\d+) kB/.exec(status)![1]) * 1024;
}

Deno.test("a body of twice a Worker's memory passes through a handler", async (t) => {
  await using server = await workerd("tests/runtimes/entries/large_body.ts");
  const isLinux = Deno.build.os === "linux";
  // The runtime's own memory does not count against a Worker.
  const idle = isLinux ? peakBytesOf(server.pid) : 0;
  const sent = createHash("sha1");
  function* archive() {
    yield entryOf("small", "skipped");
    yield headerOf("large", SIZE);
    const block = content(0, 2 ** 20);
    for (let offset = 0; offset < SIZE; offset += block.length) {
      const numbered = block.with(0, offset / block.length);
      sent.update(numbered);
      yield numbered;
    }
    yield archiveOf();
  }

  const response = await fetch(`${server.url}large`, {
    method: "POST",
    body: ReadableStream.from(archive()),
    signal: AbortSignal.timeout(120_000),
  });
  const received = createHash("sha1");
  let size = 0;
  for await (const chunk of response.body!) {
    received.update(chunk);
    size += chunk.length;
  }
  assert.equal(size, SIZE);
  assert.equal(received.digest("hex"), sent.digest("hex"));

  await t.step({
    name: "and the process grows by less than that memory",
    ignore: !isLinux,
    fn() {
      const growth = peakBytesOf(server.pid) - idle;
      console.log(`${Math.round(growth / 1e6)} MB more than when idle`);
      assert(growth < LIMIT);
    },
  });
});
