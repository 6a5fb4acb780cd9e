import { Machine, type Op } from "../_decoding/machine.ts";
import type { Session } from "./session.ts";

/**
 * The values of a StreamDecoder. Each step is a call of its own and decodes one
 * value, so the reader is always just after the last value that was given.
 */
export function valuesOf<A>(
  session: Session,
  op: Op,
): AsyncIterableIterator<A> {
  const { input, feed } = session;
  const machine = new Machine(op, 1, input);
  /** The end of the `isolate` that the decoder is in. It binds no other call. */
  let horizon = Infinity;
  let isDone = false;

  async function step(): Promise<IteratorResult<A>> {
    if (isDone) return { done: true, value: undefined };
    // Unless a value comes.
    isDone = true;
    if (input.offset > horizon) {
      throw new RangeError(
        `Cannot go on decoding at bit ${input.offset}: the decoder's isolate ends at bit ${horizon}`,
      );
    }
    input.horizon = horizon;
    try {
      while (true) {
        const values = machine.next();
        if (values.length) {
          isDone = false;
          return { done: false, value: values[0] as A };
        }
        if (machine.isFinished) return { done: true, value: undefined };
        await session.wait(feed.more(input.need));
        feed.release();
      }
    } finally {
      horizon = input.horizon;
      input.horizon = Infinity;
      input.abandon();
    }
  }

  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => session.inTurn(step),
    return(value) {
      isDone = true;
      return Promise.resolve({ done: true, value });
    },
  };
}
