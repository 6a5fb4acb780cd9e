// A ranged source over HTTP.

import {
  checkVersion,
  codingOf,
  conditionOf,
  discard,
  lengthOf,
  rangeOf,
  Refusal,
  refuseStatus,
  type Version,
  versionOf,
  wrongLength,
} from "./http_reply.ts";
import type { ByteRange } from "./pieces.ts";
import type { RangedSource } from "./types.ts";

/** From the start, since a range from the end would need a CORS preflight. */
const FIRST_BYTES = 65536;
/** What `fetch` itself leaves out when a redirect goes to another origin. */
const CREDENTIALS = ["authorization", "cookie", "proxy-authorization"];
/** How a signed URL answers once it has expired. */
const EXPIRED = [400, 401, 403, 404, 410];

export class HttpSource implements RangedSource {
  size = 0;
  #url: string;
  #init: RequestInit;
  /** Where redirects led, so that every range comes from the same file. */
  #target: string | undefined;
  #version: Version | undefined;
  #condition: string | undefined;

  constructor(url: string | URL, init: RequestInit) {
    const page = globalThis.location?.href;
    this.#url = new URL(url, page).href;
    // Chromium's cache puts its stored ETag on a later range, which hides a change.
    // Not outside browsers: some Workers refuse the option.
    this.#init = page ? { cache: "no-store", ...init } : init;
  }

  /**
   * Learns the size, and gives the first bytes. From a server that ignores
   * `Range` those are the whole file, of up to `maxBytes`.
   */
  async open(maxBytes: number): Promise<Uint8Array> {
    let response: Response | undefined;
    try {
      let asked = { start: 0, end: FIRST_BYTES };
      response = await this.#request(asked);
      const { size } = versionOf(response);
      if (response.status === 416 && size && size < FIRST_BYTES) {
        // Some servers refuse a range that goes past the end.
        discard(response);
        response = await this.#request(asked = { start: 0, end: size });
      }
      const bytes = await this.#first(response, asked, maxBytes);
      this.size = this.#version?.size ?? bytes.length;
      return bytes;
    } catch (error) {
      throw this.#explain(error);
    } finally {
      if (response) discard(response);
    }
  }

  async #first(
    response: Response,
    asked: ByteRange,
    maxBytes: number,
  ): Promise<Uint8Array> {
    const version = versionOf(response);
    const { status, ok } = response;
    if (status === 416 && !version.size || ok && version.size === 0) {
      return new Uint8Array();
    }
    if (isPartial(response)) {
      const range = rangeOf(response, asked);
      if (version.size === undefined) {
        throw new Refusal("the server's Content-Range does not give the size");
      }
      this.#version = version;
      this.#condition = conditionOf(response);
      return await gather(this.#chunks(response, range, asked.end), Infinity);
    }
    const bytes = await whole(response, maxBytes);
    // This may be the range, sent under the wrong status.
    if (bytes.length !== FIRST_BYTES) return bytes;
    return await whole(await this.#request(undefined), maxBytes);
  }

  /** One request, which a server may answer with less. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    try {
      return await gather(this.#part(offset, offset + length), Infinity);
    } catch (error) {
      throw this.#explain(error);
    }
  }

  stream(offset: number, length: number): ReadableStream<Uint8Array> {
    const end = offset + length;
    // A generator cannot be stopped while it waits, but its request can.
    const cancelled = new AbortController();
    let chunks: AsyncIterator<Uint8Array> | undefined;
    return new ReadableStream({
      pull: async (controller) => {
        try {
          while (offset < end) {
            chunks ??= this.#part(offset, end, cancelled.signal);
            const { done, value } = await chunks.next();
            if (done) {
              chunks = undefined;
              continue;
            }
            offset += value.length;
            return controller.enqueue(value);
          }
          controller.close();
        } catch (error) {
          throw this.#explain(error);
        }
      },
      cancel() {
        if (offset < end) cancelled.abort();
        chunks?.return?.().catch(() => {});
      },
    }, { highWaterMark: 0 });
  }

  /** The bytes that one request brings. */
  async *#part(
    start: number,
    end: number,
    signal?: AbortSignal,
  ): AsyncGenerator<Uint8Array> {
    const asked = { start, end };
    const response = await this.#request(asked, signal);
    try {
      if (response.ok || response.status === 416) {
        checkVersion(this.#version!, response);
      }
      if (response.status === 412 || response.status === 416) {
        throw new Refusal(
          `the file has changed: the server answered with status ${response.status}`,
        );
      }
      if (!response.ok) refuseStatus(response);
      yield* this.#chunks(response, this.#rangeIn(response, asked), end);
    } finally {
      discard(response);
    }
  }

  #rangeIn(response: Response, asked: ByteRange): ByteRange {
    if (isPartial(response)) return rangeOf(response, asked);
    // A server may answer a range that covers the file with the file.
    const isWhole = asked.start === 0 && asked.end === this.size &&
      lengthOf(response) === this.size && !codingOf(response);
    if (isWhole) return asked;
    throw new Refusal(
      "the server ignored the Range header, or the file has changed",
    );
  }

  /** The body of a reply that claims to hold `range`, up to the offset `stop`. */
  async *#chunks(
    response: Response,
    range: ByteRange,
    stop: number,
  ): AsyncGenerator<Uint8Array> {
    const stated = range.end - range.start;
    const wanted = stop - range.start;
    let length = 0;
    // The last chunk waits for the end, so a body of the wrong length never looks whole.
    let last: Uint8Array | undefined;
    try {
      for await (const chunk of chunksOf(response)) {
        length += chunk.length;
        if (length > stated) break;
        if (wanted < stated && length >= wanted) {
          return yield chunk.subarray(0, chunk.length - (length - wanted));
        }
        if (length < stated) yield chunk;
        else last ??= chunk;
      }
    } catch (cause) {
      this.#init.signal?.throwIfAborted();
      throw new Refusal(
        `the reply was cut short after ${length} of ${stated} bytes`,
        { cause },
      );
    }
    if (length !== stated) throw wrongLength(length, stated);
    yield last!;
  }

  async #request(
    range: ByteRange | undefined,
    cancelled?: AbortSignal,
  ): Promise<Response> {
    const url = this.#target ?? this.#url;
    const headers = new Headers(this.#init.headers);
    headers.set("accept-encoding", "identity");
    if (range) headers.set("range", `bytes=${range.start}-${range.end - 1}`);
    else headers.delete("range");
    if (this.#condition) headers.set("if-range", this.#condition);
    if (new URL(url).origin !== new URL(this.#url).origin) {
      for (const name of CREDENTIALS) headers.delete(name);
    }
    const signals = [this.#init.signal, cancelled].filter((signal) => !!signal);
    const signal = AbortSignal.any(signals);

    const response = await fetch(url, { ...this.#init, headers, signal });
    if (url !== this.#url && EXPIRED.includes(response.status)) {
      discard(response);
      this.#target = undefined;
      // The first URL may hand out a fresh one.
      return await this.#request(range, cancelled);
    }
    if (response.redirected && response.ok) this.#target = response.url;
    return response;
  }

  #explain(error: unknown): unknown {
    if (!(error instanceof Refusal)) return error;
    // Not the query, which may hold a secret.
    const { origin, pathname } = new URL(this.#url);
    const options = "cause" in error ? { cause: error.cause } : undefined;
    return new Error(
      `Cannot read ${origin}${pathname}: ${error.message}`,
      options,
    );
  }
}

/** Some servers send a range with status 200. */
function isPartial({ status, headers }: Response): boolean {
  return status === 206 || status === 200 && headers.has("content-range");
}

/** Not every browser can iterate a stream. */
async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const reader = body.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal(
    `the server ignored the Range header, and the file is over ${maxBytes} bytes: see the maxCacheBytes option`,
  );
}

async function gather(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > maxBytes) throw tooLarge(maxBytes);
    parts.push(chunk);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** The body of a reply that should hold the whole file. */
async function whole(
  response: Response,
  maxBytes: number,
): Promise<Uint8Array> {
  try {
    if (response.status !== 200) refuseStatus(response);
    // Runtimes differ in whether they decompress a reply to a range request.
    const coding = codingOf(response);
    if (coding) {
      throw new Refusal(
        "the server ignored the Range header, and compressed its reply",
      );
    }
    if ((lengthOf(response) ?? 0) > maxBytes) throw tooLarge(maxBytes);
    return await gather(chunksOf(response), maxBytes);
  } finally {
    discard(response);
  }
}
