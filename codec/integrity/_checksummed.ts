import { checkRange, showContent } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { consumed, written } from "../_engine/aside.ts";
import { endFrame } from "../_engine/claims.ts";
import { nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { readShortOf } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import { checksumShape } from "./_checksum_shape.ts";
import { type Hole, Summing } from "./_summing.ts";
import type { Checked, Checksum } from "./checksummed.ts";

type Position = "after" | "before" | number;

function describe(sum: unknown): string {
  const isHex = (typeof sum === "number" || typeof sum === "bigint") &&
    sum >= 0;
  return isHex ? `0x${sum.toString(16)}` : showContent(sum);
}

function holeOf(body: Node, sum: Node, position: Position): Hole | undefined {
  if (position === "after" || position === "before") return;
  if (sum.min !== sum.max) {
    throw new RangeError(`Cannot put ${sum} inside a body: its size varies`);
  }
  checkRange("a checksum's position", position, body.min - sum.min);
  return { offset: position, bits: sum.min };
}

function bitsRead(r: Reader, start: number, end: number): BitVector {
  const { pos } = r;
  r.pos = end;
  const bits = consumed(r, start);
  r.pos = pos;
  return bits;
}

/** Its values are those of `body`, or if `isReported` they are `Checked` ones. */
export function checksummedNode<T>(
  body: Node,
  checksum: Checksum<T>,
  position: Position,
  isReported: boolean,
): Node {
  const sum = nodeOf(checksum.codec);
  const hole = holeOf(body, sum, position);
  const input = new Summing(checksum, hole, bitsRead);
  const output = new Summing(checksum, hole, written);

  function matches(cursor: Cursor, actual: T, expected: T): boolean | Fail {
    if (!checksum.matches) return isEqual(expected, actual);
    try {
      return checksum.matches(actual, expected) === true;
    } catch (error) {
      return cursor.threw(error);
    }
  }

  function verify(
    r: Reader,
    start: number,
    end: number,
    value: unknown,
    actual: T,
  ): unknown {
    const expected = input.of(r, start, end);
    if (expected === FAIL) return FAIL;
    const isRight = matches(r, actual, expected);
    if (isRight === FAIL) return FAIL;
    if (isRight) return isReported ? { value } : value;
    if (isReported) return { value, mismatch: { expected, actual } };
    return r.fail(
      "checksum-mismatch",
      () =>
        "Cannot verify the checksum: " +
        `expected ${describe(expected)}, found ${describe(actual)}`,
      { bits: input.covered(r, start, end), expected, actual },
    );
  }

  function read(r: Reader): unknown {
    let actual = position === "before" ? r.read(sum, "checksum") : undefined;
    if (actual === FAIL) return FAIL;
    const start = r.pos;
    const value = readShortOf(r, position === "after" ? sum.min : 0, body);
    if (value === FAIL) return FAIL;
    const end = r.pos;
    if (hole) r.pos = start + hole.offset;
    if (position !== "before") actual = r.read(sum, "checksum");
    if (actual === FAIL) return FAIL;
    if (hole) r.pos = end;
    return verify(r, start, end, value, actual as T);
  }

  /** The wrong checksum of `mismatch`, if a reader would report just that. */
  function repeated(
    w: Writer,
    mismatch: NonNullable<Checked<unknown, T>["mismatch"]>,
    computed: T,
  ): T | Fail {
    const isRight = matches(w, mismatch.actual, computed);
    if (isRight === FAIL) return FAIL;
    if (!isRight && isEqual(computed, mismatch.expected)) {
      return mismatch.actual;
    }
    // A draft's offsets, and so its checksum, are guesses.
    if (w.isDraft) return computed;
    return w.invalid(
      "Cannot encode a mismatch that is not this value's: " +
        "leave it out to write the right checksum",
    );
  }

  function close(
    w: Writer,
    start: number,
    claims: number,
    mismatch?: Checked<unknown, T>["mismatch"],
  ): Fail | void {
    // The body is kept from the checksum, but sees whatever follows that.
    if (position === "after" && endFrame(w, start, claims)) return FAIL;
    const computed = output.of(w, start, w.pos);
    if (computed === FAIL) return FAIL;
    const stored = mismatch ? repeated(w, mismatch, computed) : computed;
    if (stored === FAIL) return FAIL;
    if (position === "after") return w.write(sum, stored);
    const place = hole ? start + hole.offset : start - sum.min;
    return w.patch(place, sum.min, sum, stored);
  }

  function write(w: Writer, given: unknown): Fail | void {
    if (isReported && Object(given) !== given) {
      return w.refuse(given, "checksummed", "expected { value, mismatch? }");
    }
    const checked = isReported ? given as Checked<unknown, T> : undefined;
    if (position === "before") w.reserve(sum.min);
    const start = w.pos;
    const claims = w.claims.length;
    if (w.write(body, checked ? checked.value : given)) return FAIL;
    return close(w, start, claims, checked?.mismatch);
  }

  const shape = checksumShape({ body, sum, position, verify, close });
  return new Node({
    name: "checksummed",
    args: [body, sum],
    min: body.min + (hole ? 0 : sum.min),
    max: body.max + (hole ? 0 : sum.max),
    isUnit: body.isUnit && !isReported,
    shape: shape && isReported ? { ...shape, write: undefined } : shape,
    read,
    write,
  });
}
