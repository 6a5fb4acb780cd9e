// What a reply to a range request says, and whether to believe it (RFC 9110, 14).

import { show } from "../../bits/_internal.ts";
import type { ByteRange } from "./pieces.ts";

/** A reason not to use a reply. It becomes an error that names the URL. */
export class Refusal extends Error {}

/** What tells one version of a file from another. */
export interface Version {
  readonly size: number | undefined;
  readonly etag: string | null;
  readonly modified: string | null;
}

export function discard(response: Response): void {
  response.body?.cancel().catch(() => {});
}

function integerOf(text: string | null | undefined): number | undefined {
  const value = /^\d+$/.test(text ?? "") ? Number(text) : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

export function lengthOf({ headers }: Response): number | undefined {
  return integerOf(headers.get("content-length"));
}

export function codingOf({ headers }: Response): string | undefined {
  const coding = headers.get("content-encoding")?.toLowerCase();
  return coding && coding !== "identity" ? coding : undefined;
}

export function versionOf({ headers }: Response): Version {
  return {
    size: integerOf(headers.get("content-range")?.split("/")[1]),
    etag: headers.get("etag"),
    modified: headers.get("last-modified"),
  };
}

/** The `If-Range` for later requests, which has to be a strong validator. */
export function conditionOf(response: Response): string | undefined {
  // Across origins it would need a preflight, which a server may not allow.
  if (response.type === "cors") return undefined;
  const { etag, modified } = versionOf(response);
  if (etag) return etag.startsWith('"') ? etag : undefined;
  if (!modified) return undefined;
  const date = response.headers.get("date") ?? "";
  return Date.parse(date) - Date.parse(modified) >= 1000 ? modified : undefined;
}

export function checkVersion(first: Version, response: Response): void {
  const now = versionOf(response);
  if (
    response.status === 200 && !codingOf(response) && now.size === undefined
  ) {
    // Without a condition to fail, a longer file shows only in its length.
    const length = lengthOf(response) ?? 0;
    if (length > first.size!) changed("size", first.size, length);
  }
  if (now.size !== undefined && now.size !== first.size) {
    changed("size", first.size, now.size);
  }
  // A proxy may weaken the tag of the same file.
  const [tag, newTag] = [first, now].map(({ etag }) =>
    etag?.replace(/^W\/|"/g, "")
  );
  if (tag && newTag && tag !== newTag) changed("ETag", tag, newTag);
  // Copies of one file may differ in their dates.
  if (now.etag?.startsWith('"') && now.etag === first.etag) return;
  if (first.modified && now.modified && first.modified !== now.modified) {
    changed("Last-Modified", first.modified, now.modified);
  }
}

function changed(what: string, before: unknown, after: unknown): never {
  throw new Refusal(
    `the file has changed: its ${what} was ${show(before)} and is now ${
      show(after)
    }`,
  );
}

export function refuseStatus({ status }: Response): never {
  throw new Refusal(`the server answered with status ${status}`);
}

/** The range that a partial reply holds. It starts where `asked` does. */
export function rangeOf(response: Response, asked: ByteRange): ByteRange {
  const coding = codingOf(response);
  if (coding) {
    throw new Refusal(
      `the server compressed a range (Content-Encoding ${show(coding)})`,
    );
  }
  const header = response.headers.get("content-range");
  if (header === null) {
    throw new Refusal(
      "the reply has no Content-Range. Under CORS, the server must list it in Access-Control-Expose-Headers",
    );
  }
  const match = /^bytes[ =](\d+)-(\d+)\/(?:\d+|\*)$/i.exec(header);
  const start = integerOf(match?.[1]) ?? NaN;
  const end = (integerOf(match?.[2]) ?? NaN) + 1;
  if (!(start < end && end <= (versionOf(response).size ?? Infinity))) {
    throw new Refusal(`the Content-Range ${show(header)} is not valid`);
  }
  if (start !== asked.start) {
    throw new Refusal(
      `the server sent another range: asked from byte ${asked.start}, it gave Content-Range ${
        show(header)
      }`,
    );
  }
  const length = lengthOf(response);
  if (length !== undefined && length !== end - start) {
    throw wrongLength(length, end - start);
  }
  return { start, end };
}

export function wrongLength(length: number, stated: number): Refusal {
  const count = length < stated ? `only ${length}` : "more than the";
  const of = length < stated ? " of the" : "";
  return new Refusal(
    `the server sent ${count}${of} ${stated} bytes in its Content-Range: the reply is cut short, compressed or another range`,
  );
}
