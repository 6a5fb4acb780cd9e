import { endedEarly } from "../_decoding/ended_early.ts";
import type { Session } from "./session.ts";

/**
 * The next `bytes`, which may be `Infinity`, as a stream. It has the reader's turn
 * until its last byte is out, it fails or it is cancelled.
 */
export function bodyStream(
  session: Session,
  bytes: number,
): ReadableStream<Uint8Array> {
  const { input, feed } = session;
  const turn = session.turns.take();
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let start: number | undefined;
  let end = Infinity;
  let isCancelled = false;
  let isOver = false;

  function finish(): void {
    isOver = true;
    session.interrupt = undefined;
    feed.release();
    turn.end();
  }

  function fail(error: unknown): void {
    if (isOver) return;
    finish();
    controller.error(error);
  }

  function close(): void {
    finish();
    controller.close();
  }

  function passOver(): void {
    if (end === Infinity) feed.moveToEnd();
    else feed.moveTo(end);
    finish();
  }

  function begin(): void {
    try {
      session.checkOpen();
    } catch (error) {
      return fail(error);
    }
    start = input.offset;
    end = start + bytes * 8;
    session.interrupt = fail;
    if (isCancelled) passOver();
    else if (bytes === 0) close();
  }

  /** Gives the next piece, or the end. False if it has to wait for input. */
  function deliver(): boolean {
    session.checkOpen();
    const piece = input.takePiece((end - input.offset) / 8);
    if (piece.length) {
      controller.enqueue(piece);
      const isAll = end === Infinity && input.isEnded &&
        input.offset === input.total;
      if (isAll || input.offset === end) close();
      return true;
    }
    if (!input.isEnded) return false;
    const { offset, total } = input;
    if (end < Infinity) throw endedEarly(start!, end, total);
    // Under a byte is left. It is padding only if the source is whole bytes.
    if (offset < total && total % 8) {
      throw endedEarly(offset, offset + 8, total);
    }
    input.skipTo(total);
    close();
    return true;
  }

  async function deliverLater(): Promise<void> {
    try {
      do await feed.moreOfBody(end); while (!isOver && !deliver());
    } catch (error) {
      fail(error);
    }
  }

  return new ReadableStream<Uint8Array>({
    start(given): Promise<void> | void {
      controller = given;
      return turn.ready ? turn.ready.then(begin) : begin();
    },
    pull(): Promise<void> | void {
      try {
        if (!deliver()) return deliverLater();
      } catch (error) {
        fail(error);
      }
    },
    cancel(): void {
      isCancelled = true;
      if (start !== undefined && !isOver) passOver();
    },
  }, { highWaterMark: 0 });
}
