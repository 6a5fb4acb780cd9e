import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as c from "../../../codec/mod.ts";
import { BinaryReader } from "../../../stream/mod.ts";
import { drain } from "../_support.ts";
import { type Exchange, serve } from "./_server.ts";
import { collect, content } from "./_support.ts";

const GB = 1e9;
const MONDAY = "Mon, 01 Jan 2024 00:00:00 GMT";
const TUESDAY = "Tue, 02 Jan 2024 00:00:00 GMT";

async function assertReads(reader: BinaryReader, at: number, length: number) {
  reader.seek(at);
  const bytes = await reader.read(c.bytes(length));
  assert.deepEqual(bytes.toUint8Array(), content(at, length));
}

Deno.test("the steps to one small entry of a 1 GB ZIP take under 5 requests and 1 MB", async () => {
  await using server = serve(GB);
  await using reader = await BinaryReader.fromUrl(server.url);
  assert.equal(reader.size, GB);
  await assertReads(reader, GB - 65557, 65557);
  await assertReads(reader, GB - 500_000, 500_000 - 22);
  await assertReads(reader, GB / 2, 30);
  assert.deepEqual(
    await collect(reader.stream(2000)),
    content(GB / 2 + 30, 2000),
  );
  await assertReads(reader, 0, 1000);
  assert.equal(server.log.requests.length, 4);
  assert(server.log.bytes < 600_000);
});

Deno.test("a large body is one request, and cancelling it ends the request", async () => {
  await using server = serve(GB);
  await using reader = await BinaryReader.fromUrl(server.url);
  reader.seek(100);
  assert.deepEqual(await collect(reader.stream(5e6)), content(100, 5e6));
  assert.equal(server.log.requests[1].get("range"), "bytes=65536-5000099");
  assert.equal(server.log.requests.length, 2);
  for await (const _ of reader.stream(GB / 2)) break;
  assert.equal(await reader.read(c.uint8), content(GB / 2 + 5000100, 1)[0]);
  assert(server.log.bytes < 1e8);
});

Deno.test("a server that sends less is asked for the rest", async () => {
  await using server = serve(
    GB,
    (x) => x.part(x.start, Math.min(x.end, x.start + 50_000)),
  );
  await using reader = await BinaryReader.fromUrl(server.url);
  await assertReads(reader, 0, 200_000);
  reader.seek(1e6);
  assert.deepEqual(await collect(reader.stream(4e5)), content(1e6, 4e5));
});

Deno.test("a server that sends more is cut off", async () => {
  await using server = serve(GB, (x) => x.part(x.start, GB));
  await using reader = await BinaryReader.fromUrl(server.url);
  await assertReads(reader, 60_000, 10_000);
  reader.seek(1e6);
  assert.deepEqual(await collect(reader.stream(4e5)), content(1e6, 4e5));
});

Deno.test("a small file is one request, even if Range is ignored", async () => {
  for (const [size, isRanged] of [[100, true], [300_000, false]] as const) {
    await using server = serve(size, (x) => isRanged ? x.part() : x.whole());
    await using reader = await BinaryReader.fromUrl(server.url);
    assert.equal(reader.size, size);
    await assertReads(reader, size - 50, 50);
    assert.equal(server.log.requests.length, 1);
  }
});

Deno.test("a range that is sent as a 200 is not taken for the whole file", async () => {
  const bare = { "content-range": null };
  for (const headers of [{}, bare]) {
    await using server = serve(100_000, (x) => {
      const part = x.part(x.start, x.end, headers);
      return new Response(part.body, { headers: part.headers });
    });
    await using reader = await BinaryReader.fromUrl(server.url);
    assert.equal(reader.size, 100_000);
    await assertReads(reader, 99_000, 1000);
  }
});

Deno.test("a range of everything may be answered with a 200", async () => {
  const size = 400_000;
  await using server = serve(
    size,
    (x) => x.end - x.start < size ? x.part() : new Response(content(0, size)),
  );
  await using reader = await BinaryReader.fromUrl(server.url, {
    maxCacheBytes: 0,
  });
  await assertReads(reader, 200_000, 1);
  reader.seek(0);
  assert.deepEqual(await collect(reader.stream()), content(0, size));
});

function status(status: number, range?: string) {
  const headers = range ? { "content-range": range } : undefined;
  return new Response(null, { status, headers });
}

Deno.test("an empty file, in each way that servers say it", async () => {
  const replies = [
    () => status(416, "bytes */0"),
    () => status(416),
    () => status(200),
    () => status(206, "bytes 0--1/0"),
  ];
  for (const reply of replies) {
    await using server = serve(0, reply);
    await using reader = await BinaryReader.fromUrl(server.url);
    assert.equal(reader.size, 0);
    assert(await reader.isAtEnd());
  }
});

Deno.test("a server that refuses a range past the end is asked for the exact one", async () => {
  await using server = serve(
    100,
    (x) => x.index ? x.part() : status(416, "bytes */100"),
  );
  await using reader = await BinaryReader.fromUrl(server.url);
  await assertReads(reader, 0, 100);
});

/** A 206 that claims the range that was asked for, whatever its body is. */
function claiming(x: Exchange, body: BodyInit, headers = {}) {
  const range = `bytes ${x.start}-${x.end - 1}/${GB}`;
  return new Response(body, {
    status: 206,
    headers: { "content-range": range, ...headers },
  });
}

const faults: Record<string, [(x: Exchange) => Response, RegExp]> = {
  "ignores Range": [(x) => x.whole(), /ignored the Range header/],
  "sends another range": [(x) => x.part(x.start + 1), /another range/],
  "hides Content-Range": [
    (x) => x.part(x.start, x.end, { "content-range": null }),
    /Access-Control-Expose-Headers/,
  ],
  "garbles Content-Range": [
    (x) => x.part(x.start, x.end, { "content-range": "items 0-1" }),
    /Content-Range "items 0-1" is not valid/,
  ],
  "compresses": [
    (x) =>
      claiming(x, new Uint8Array(gzipSync(content(x.start, x.end - x.start))), {
        "content-encoding": "gzip",
      }),
    /compressed a range/,
  ],
  "compresses the whole file": [
    () =>
      new Response(new Uint8Array(gzipSync(content(0, 100))), {
        headers: { "content-encoding": "gzip" },
      }),
    /ignored the Range header/,
  ],
  "sends less than it claims": [
    (x) => claiming(x, content(x.start, 10)),
    /only 10 of the \d+ bytes/,
  ],
  "sends less than it claims, with no length": [
    (x) => claiming(x, ReadableStream.from([content(x.start, 10)])),
    /only 10 of the \d+ bytes/,
  ],
  "sends the file's start under any range": [
    (x) => claiming(x, content(0, x.end - x.start + 1)),
    /more than the \d+ bytes/,
  ],
  "sends more than it claims, with no length": [
    (x) => claiming(x, x.part(x.start, GB).body!),
    /more than the \d+ bytes/,
  ],
  "fails": [() => status(503), /status 503/],
};

/** A read and a body both fail with `message`, and neither gives a wrong byte. */
async function assertRefuses(reader: BinaryReader, message: RegExp) {
  reader.seek(1e6);
  await assert.rejects(reader.read(c.uint32), { message });
  assert.equal(reader.position, 1e6);
  const { values, error } = await drain(reader.stream(400_000));
  assert.match(error!.message, message);
  const given = await new Blob(values as BlobPart[]).bytes();
  assert.deepEqual(given, content(1e6, given.length));
}

for (const [name, [spoil, message]] of Object.entries(faults)) {
  Deno.test(`a server that ${name} is named as the cause`, async () => {
    await using server = serve(GB, (x) => x.index === 1 ? x.part() : spoil(x));
    const options = { maxCacheBytes: 100_000 };
    const error = await BinaryReader.fromUrl(`${server.url}?secret`, options)
      .catch((error) => error);
    assert.match(error.message, message);
    assert(error.message.startsWith(`Cannot read ${server.url}: `));
    await using reader = await BinaryReader.fromUrl(server.url);
    await assertRefuses(reader, message);
  });
}

Deno.test("a server that does not give the size is refused", async () => {
  await using server = serve(
    GB,
    (x) => x.part(0, 10, { "content-range": "bytes 0-9/*" }),
  );
  await assert.rejects(BinaryReader.fromUrl(server.url), /not give the size/);
});

Deno.test("a connection that drops is an error, and the read can be tried again", async () => {
  await using server = serve(GB, (x) => {
    if (x.index !== 1) return x.part();
    const length = { "content-length": `${x.end - x.start}` };
    return claiming(x, ReadableStream.from([content(x.start, 10)]), length);
  });
  await using reader = await BinaryReader.fromUrl(server.url);
  reader.seek(1e6);
  await assert.rejects(reader.read(c.bytes(100)));
  await assertReads(reader, 1e6, 100);
});

const changes: [Record<string, string>, Record<string, string>, RegExp][] = [
  [{ etag: '"a"' }, { etag: '"b"' }, /ETag/],
  [{ etag: 'W/"a"' }, { etag: 'W/"b"' }, /ETag/],
  [{ "last-modified": MONDAY }, { "last-modified": TUESDAY }, /Last-Modified/],
  [
    { etag: 'W/"a"', "last-modified": MONDAY },
    { etag: 'W/"a"', "last-modified": TUESDAY },
    /Last-Modified/,
  ],
  [{}, { "content-range": "bytes 1000000-1000009/2000000" }, /size/],
];

for (const [before, after, what] of changes) {
  Deno.test(`a change to ${JSON.stringify(after)} is noticed`, async () => {
    await using server = serve(
      GB,
      (x) => x.part(x.start, x.end, x.index ? after : before, x.index),
    );
    await using reader = await BinaryReader.fromUrl(server.url);
    await assertRefuses(reader, new RegExp(`has changed: its ${what.source}`));
  });
}

Deno.test("a 200 for a failed If-Range, a 412 and a 416 mean a change", async () => {
  const replies = [
    (x: Exchange) => x.whole({ etag: '"b"' }),
    () => status(412),
    () => status(416, "bytes */5"),
  ];
  for (const reply of replies) {
    await using server = serve(
      GB,
      (x) => x.index ? reply(x) : x.part(x.start, x.end, { etag: '"a"' }),
    );
    await using reader = await BinaryReader.fromUrl(server.url);
    await assertRefuses(reader, /: the file has changed/);
  }
});

Deno.test("If-Range carries only a strong validator", async () => {
  const cases: [Record<string, string>, string | null][] = [
    [{ etag: '"a"', "last-modified": MONDAY }, '"a"'],
    [{ etag: 'W/"a"', "last-modified": MONDAY }, null],
    [{ "last-modified": MONDAY }, MONDAY],
    [{ "last-modified": MONDAY, date: MONDAY }, null],
  ];
  for (const [headers, condition] of cases) {
    await using server = serve(GB, (x) => x.part(x.start, x.end, headers));
    await using reader = await BinaryReader.fromUrl(server.url);
    await assertReads(reader, 1e6, 4);
    assert.equal(server.log.requests[1].get("if-range"), condition);
  }
});

Deno.test("across origins, no request needs a preflight", async () => {
  await using server = serve(
    GB,
    (x) => x.part(x.start, x.end, { etag: '"a"' }),
  );
  const { fetch } = globalThis;
  // Only a browser makes responses of this type.
  globalThis.fetch = async (...args) =>
    Object.defineProperty(await fetch(...args), "type", { value: "cors" });
  try {
    await using reader = await BinaryReader.fromUrl(server.url);
    await assertReads(reader, GB - 4, 4);
  } finally {
    globalThis.fetch = fetch;
  }
  assert.deepEqual(
    server.log.requests.map((h) => [h.get("range"), h.get("if-range")]),
    [["bytes=0-65535", null], ["bytes=999999996-999999999", null]],
  );
});

Deno.test("a browser's cache is bypassed, unless the caller chooses", async () => {
  await using server = serve(100);
  const { fetch } = globalThis;
  const location = Object.getOwnPropertyDescriptor(globalThis, "location")!;
  const modes: unknown[] = [];
  globalThis.fetch = (url, init?: RequestInit) => {
    modes.push(init?.cache);
    return fetch(url, init);
  };
  try {
    await BinaryReader.fromUrl(server.url);
    const value = new URL(server.url);
    Object.defineProperty(globalThis, "location", { value });
    await BinaryReader.fromUrl("file");
    await BinaryReader.fromUrl("file", { cache: "default" });
  } finally {
    globalThis.fetch = fetch;
    Object.defineProperty(globalThis, "location", location);
  }
  assert.deepEqual(modes, [undefined, "no-store", "default"]);
});

Deno.test("a redirect is followed once, again when it expires, and takes no credentials along", async () => {
  let token = 0;
  await using store = serve(
    GB,
    (x) => x.request.url.endsWith(`?${token}`) ? x.part() : status(403),
  );
  await using front = serve(
    0,
    () => Response.redirect(`${store.url}?${token}`),
  );
  await using reader = await BinaryReader.fromUrl(new URL(front.url), {
    headers: { authorization: "Bearer t", "x-trace": "7" },
  });
  await assertReads(reader, 1e6, 4);
  assert.equal(front.log.requests.length, 1);
  token++;
  await assertReads(reader, 2e6, 4);
  const seen = (requests: Headers[]) =>
    requests.map((h) => `${h.get("authorization")} ${h.get("x-trace")}`);
  assert.deepEqual(seen(front.log.requests), Array(2).fill("Bearer t 7"));
  assert.deepEqual(seen(store.log.requests), Array(4).fill("null 7"));
});

Deno.test("an abort or a close ends a request that is under way", async () => {
  for (const isAbort of [true, false]) {
    const asked = Promise.withResolvers<void>();
    const over = Promise.withResolvers<Response>();
    await using server = serve(GB, (x) => {
      if (!x.index) return x.part();
      asked.resolve();
      return over.promise;
    });
    const controller = new AbortController();
    const { signal } = controller;
    const reader = await BinaryReader.fromUrl(server.url, { signal });
    reader.seek(1e6);
    const read = reader.read(c.uint8);
    await asked.promise;
    if (isAbort) controller.abort(new Error("enough"));
    else reader.close();
    await assert.rejects(read, isAbort ? /enough/ : /the reader is closed/);
    over.resolve(status(500));
  }
});

Deno.test("after an abort nothing is read, even from the cache", async () => {
  await using server = serve(100);
  const controller = new AbortController();
  const { signal } = controller;
  await using reader = await BinaryReader.fromUrl(server.url, { signal });
  controller.abort();
  const name = "AbortError";
  await assert.rejects(reader.read(c.uint8), { name });
  await assert.rejects(collect(reader.stream(1)), { name });
  await assert.rejects(BinaryReader.fromUrl(server.url, { signal }), { name });
});
