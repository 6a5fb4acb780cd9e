// What a transform provides in order to run as a stream.

/** Many values as one output of an iterator, which saves a step for each. */
export class Spread<O> {
  readonly values: O[];

  constructor(values: O[]) {
    this.values = values;
  }
}

/** An array of outputs, or an iterable that computes them on demand. */
export type Outputs<O> = Iterable<O | Spread<O>>;

/**
 * The state of one run of a transform. No call but `stop` is made while the
 * outputs of another are being computed, or after one has thrown.
 */
export interface Stage<I, O> {
  /** What is due before any input. */
  start?(): Outputs<O>;
  /** What an input makes due. An abort does not wait for a promise. */
  step(input: I): Outputs<O> | Promise<O[]>;
  /** What is due when the source ends, or before its error if it `failed`. */
  flush(failed: boolean): Outputs<O>;
  /**
   * Asked while a read waits and there is no input. It gives an output, or a
   * promise that says when to ask again, or nothing until the next input.
   */
  idle?(): [O] | Promise<void> | undefined;
  /** True once no further input can matter. Asked after each call's outputs. */
  isFinished?(): boolean;
  /** The run is over, for whatever reason: release timers. */
  stop?(): void;
}

/** Gives the outputs of `flush`, and then throws `error`. */
export function* flushAndThrow<O>(
  flush: () => Iterable<O>,
  error: unknown,
): Iterable<O> {
  try {
    yield* flush();
  } catch {
    // The first failure is the cause, so it is the one to report.
  }
  throw error;
}
