// A large archive that is never held, built without the library, and a server for it.

import { crc32 } from "node:zlib";

interface Sparse {
  size: number;
  /** Everything else is zeros. */
  parts: { start: number; bytes: Uint8Array }[];
}

/** Little-endian fields, each a width and a value, and then text. */
function record(fields: [number, number][], text = "") {
  const bytes = fields.flatMap(([width, value]) =>
    Array.from({ length: width }, (_, i) => Math.floor(value / 256 ** i) % 256)
  );
  return Uint8Array.from([...bytes, ...new TextEncoder().encode(text)]);
}

/** 1,030 entries of a mebibyte of zeros, each followed by a small one. */
export function hugeArchive(): Sparse {
  const sparse: Sparse = { size: 0, parts: [] };
  const add = (bytes: Uint8Array) => {
    sparse.parts.push({ start: sparse.size, bytes });
    sparse.size += bytes.length;
  };
  const directory: Uint8Array[] = [];
  function addEntry(name: string, text: string, size: number, sum: number) {
    const common: [number, number][] = [
      [2, 20],
      [4, 0],
      [4, 0],
      [4, sum],
      [4, size],
      [4, size],
      [2, name.length],
      [2, 0],
    ];
    directory.push(
      record(
        [[4, 0x02014b50], [2, 20], ...common, [10, 0], [4, sparse.size]],
        name,
      ),
    );
    add(record([[4, 0x04034b50], ...common], name + text));
    sparse.size += size - text.length;
  }
  const zerosSum = crc32(new Uint8Array(2 ** 20));
  for (let i = 0; i < 1030; i++) {
    const text = `file ${i}`;
    addEntry(`${i}/large.bin`, "", 2 ** 20, zerosSum);
    addEntry(`${i}/small.txt`, text, text.length, crc32(text));
  }
  const start = sparse.size;
  directory.forEach(add);
  const count = directory.length;
  add(
    record([
      [4, 0x06054b50],
      [4, 0],
      [2, count],
      [2, count],
      [4, sparse.size - start],
      [4, start],
      [2, 0],
    ]),
  );
  return sparse;
}

export function rangeServer({ size, parts }: Sparse) {
  const totals = { requests: 0, bytes: 0 };
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => {
      const [first, last] = request.headers.get("range")!.slice(6).split("-")
        .map(Number);
      const body = new Uint8Array(Math.min(last + 1, size) - first);
      for (const { start, bytes } of parts) {
        if (
          start >= first + body.length || start + bytes.length <= first
        ) continue;
        const shared = bytes.subarray(
          Math.max(first - start, 0),
          first + body.length - start,
        );
        body.set(shared, Math.max(start - first, 0));
      }
      totals.requests++;
      totals.bytes += body.length;
      const range = `bytes ${first}-${first + body.length - 1}/${size}`;
      return new Response(body, {
        status: 206,
        headers: { "content-range": range, etag: '"1"' },
      });
    },
  );
  return {
    url: `http://127.0.0.1:${server.addr.port}/huge.zip`,
    totals,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
