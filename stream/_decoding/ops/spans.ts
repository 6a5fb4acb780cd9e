// The decoders that pass over a stretch of input as it arrives, and hold none of it.

import { CodecError } from "../../../codec/mod.ts";
import { endedEarly } from "../ended_early.ts";
import type { Input } from "../input.ts";
import type { Op } from "../machine.ts";

function insufficient(reason: string, bitOffset: number): CodecError {
  return new CodecError("insufficient-bits", reason, { bitOffset });
}

/**
 * The offset `bits` ahead, which must lie within any enclosing `isolate`. Without
 * `bits` it is the end of that, or else `Infinity`.
 */
function ahead({ offset, horizon }: Input, bits: number | undefined): number {
  if (bits === undefined) return horizon;
  if (offset + bits <= horizon) return offset + bits;
  const reason = `Cannot read ${bits} bits: only ${horizon - offset} are left`;
  throw insufficient(reason, offset);
}

/** Skips to the offset `end`. With a `start` to blame, the input must reach that far. */
export function skipTo(end: number, start?: number): Op {
  return (m, task) => {
    const { input } = m;
    if (input.skipTo(end)) return;
    if (!input.isEnded) return m.wait(task);
    if (start === undefined || end === Infinity) return;
    throw endedEarly(start, end, input.total);
  };
}

export function ignore(bits: number | undefined): Op {
  return (m, { context }) =>
    m.push(skipTo(ahead(m.input, bits), m.input.offset), context);
}

export function bytes(bits: number | undefined): Op {
  return (m, { context }) =>
    m.push(piecesTo(ahead(m.input, bits), m.input.offset), context);
}

function piecesTo(end: number, start: number): Op {
  return (m, task) => {
    const { input } = m;
    // What a piece's `flatMap` reads counts toward the stretch, and may pass its end.
    if (input.offset >= end) return;
    const piece = input.takePiece(Math.floor((end - input.offset) / 8));
    if (piece.length > 0) {
      m.resumeLater(task);
      return m.emit(piece, task.context);
    }

    if (input.total < end && !input.isEnded) return m.wait(task);
    if (end === Infinity && input.outlook(8) === "end") return;
    if (input.total < end && end < Infinity) {
      throw endedEarly(start, end, input.total);
    }
    const left = Math.min(end, input.total) - input.offset;
    throw insufficient(
      `Cannot read 8 bits: only ${left} are left`,
      input.offset,
    );
  };
}

export function isolate(bits: number, inner: Op): Op {
  return (m, { context }) => {
    const { input } = m;
    const outerHorizon = input.horizon;
    input.horizon = ahead(input, bits);
    const skipRest = skipTo(input.horizon, input.offset);
    const leave: Op = () => {
      input.horizon = outerHorizon;
      m.push(skipRest, context);
    };
    m.push(leave, context, outerHorizon);
    m.push(inner, context);
  };
}
