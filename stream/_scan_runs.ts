// Drives and joins the runs of scans.

import { Chunk } from "../chunk/mod.ts";
import { flushAndThrow } from "./_pulling/stage.ts";
import type { ScanRun } from "./scan.ts";

type Run<I, O> = Required<ScanRun<I, O>>;

/** The outputs of a step for each input. */
export function* feed<I, O>(run: Run<I, O>, inputs: Iterable<I>): Iterable<O> {
  for (const input of inputs) {
    const outputs = run.step(input);
    // An iterator for each input would cost more than most steps do.
    if (Array.isArray(outputs)) {
      for (let i = 0; i < outputs.length; i++) yield outputs[i];
    } else yield* outputs;
  }
}

/** Gives `outputs`. If they fail, it flushes before the error. */
export function* flushOnError<O>(
  run: Run<never, O>,
  outputs: Iterable<O>,
): Iterable<O> {
  try {
    yield* outputs;
  } catch (error) {
    yield* flushAndThrow(run.flush, error);
  }
}

/** Gives `outputs`, and flushes whether or not they fail. */
export function* flushAfter<O>(
  run: Run<never, O>,
  outputs: Iterable<O>,
): Iterable<O> {
  yield* flushOnError(run, outputs);
  yield* run.flush();
}

/** One run that feeds the outputs of `first` to `second`. */
export function compose<I, M, O>(
  first: Run<I, M>,
  second: Run<M, O>,
): Run<I, O> {
  // Still set at the flush only if `second` threw. It then takes no more input.
  let isInSecond = false;

  function* forward(middle: Iterable<M>): Iterable<O> {
    for (const value of middle) {
      isInSecond = true;
      yield* second.step(value);
      isInSecond = false;
    }
  }

  function* finishSecond(outputs: Iterable<O>): Iterable<O> {
    yield* outputs;
    isInSecond = false;
  }

  function* flushFirst(): Iterable<O> {
    if (!isInSecond) yield* forward(first.flush());
  }

  return {
    step(input): Iterable<O> {
      const middle = first.step(input);
      if (!Array.isArray(middle) || middle.length > 1) return forward(middle);
      // Most steps give one output or none, and need no generator.
      if (middle.length === 0) return middle;
      isInSecond = true;
      const outputs = second.step(middle[0]);
      if (!Array.isArray(outputs)) return finishSecond(outputs);
      isInSecond = false;
      return outputs;
    },
    flush: () => flushAfter(second, flushFirst()),
  };
}

/** Groups outputs. Those before a failure still make a last group. */
export function* batch<O>(
  outputs: Iterable<O>,
  maxSize: number,
): Iterable<Chunk<O>> {
  let values: O[] = [];
  try {
    for (const output of outputs) {
      values.push(output);
      if (values.length < maxSize) continue;
      const full = values;
      values = [];
      yield Chunk.view(full);
    }
  } catch (error) {
    if (values.length > 0) yield Chunk.view(values);
    throw error;
  }
  if (values.length > 0) yield Chunk.view(values);
}
