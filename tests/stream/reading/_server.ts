// A range server on loopback, whose replies a test can spoil.

import { content } from "./_support.ts";

export interface Exchange {
  readonly request: Request;
  /** How many requests came before this one. */
  readonly index: number;
  /** The range that was asked for, cut off at the size. */
  readonly start: number;
  readonly end: number;
  /** A correct reply with these bytes. A header that is `null` is left out. */
  part(
    start?: number,
    end?: number,
    headers?: Record<string, string | null>,
    version?: number,
  ): Response;
  /** The whole file, as a 200. */
  whole(headers?: Record<string, string>): Response;
}

export function serve(
  size: number,
  answer = (x: Exchange): Response | Promise<Response> => x.part(),
) {
  const log = { requests: [] as Headers[], bytes: 0 };

  function body(start: number, end: number, version = 0) {
    return new ReadableStream<Uint8Array>({
      pull(controller) {
        const length = Math.min(end - start, 65536);
        controller.enqueue(content(start, length, version));
        log.bytes += length;
        if ((start += length) < end) return;
        controller.close();
      },
    });
  }

  const server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, (request) => {
    const index = log.requests.push(new Headers(request.headers)) - 1;
    const range = /^bytes=(\d+)-(\d+)$/.exec(request.headers.get("range")!);
    const start = Number(range?.[1] ?? 0);
    const end = Math.min(Number(range?.[2] ?? size) + 1, size);
    return answer({
      request,
      index,
      start,
      end,
      part(from = start, to = end, given = {}, version) {
        const range = `bytes ${from}-${to - 1}/${size}`;
        const headers = Object.entries({ "content-range": range, ...given })
          .filter(([, value]) => value !== null);
        return new Response(body(from, to, version), { status: 206, headers });
      },
      whole: (headers) => new Response(body(0, size), { headers }),
    });
  });

  return {
    url: `http://127.0.0.1:${server.addr.port}/file`,
    log,
    // This waits for every reply, so a body that is left unread hangs the test.
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
