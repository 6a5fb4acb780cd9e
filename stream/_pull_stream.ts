/** Many values as one output of an iterator, which saves a step for each. */
export class Spread<O> {
  readonly values: O[];

  constructor(values: O[]) {
    this.values = values;
  }
}

/** Outputs that are computed only as they are asked for. */
export type Outputs<O> =
  | Iterable<O>
  | Iterator<Spread<O>> & Iterable<Spread<O>>
  | AsyncIterable<O>;

/**
 * The state of one run of a transform. No call but `cancel` is made while the
 * outputs of another are being read, and none is made after one has thrown.
 */
export interface Stage<I, O> {
  /** What is due before any input. */
  start?(): Outputs<O>;
  step(input: I): Outputs<O>;
  /** What is due when the source ends, or before its error if it `failed`. */
  flush(failed: boolean): Outputs<O>;
  /** True once no further input can matter. Asked after each call's outputs. */
  isFinished?(): boolean;
  /** The reader has gone: release timers. */
  cancel?(): void;
}

/**
 * A TransformStream that works only as its reader pulls, and that fails only
 * once its queue is empty. A read computes at most `perPull` outputs.
 *
 * The platform's own drops queued values when it errors and cannot pause in
 * the middle of a chunk, so both of its ends are replaced.
 */
export function pullStream<I, O>(
  stage: Stage<I, O>,
  perPull = 256,
): TransformStream<I, O> {
  let sink: WritableStreamDefaultController;
  let out: ReadableStreamDefaultController<O>;

  // The calls that wait their turn: at most `start`, and a step or the flush.
  const jobs: (() => Outputs<O>)[] = [() => stage.start?.() ?? []];
  let outputs: O[] | Iterator<O | Spread<O>> | AsyncIterator<O> | undefined;
  let index = 0;
  let isAsync = false;

  let isWanted = false;
  let isBusy = false;
  let isSourceDone = false;
  let isStopped = false;
  let failure: { error: unknown } | undefined;
  let write: { resolve(): void; reject(reason: unknown): void } | undefined;

  function emit(value: O): void {
    // Before `enqueue`, which may call `pull` for the next read.
    isWanted = false;
    out.enqueue(value);
  }

  function stop(reason: unknown): void {
    isStopped = true;
    outputs = undefined;
    jobs.length = 0;
    if (!isSourceDone) sink.error(reason);
    write?.reject(reason);
  }

  function fail(error: unknown): void {
    if (isStopped) return;
    failure ??= { error };
    stop(error);
  }

  function startJob(): void {
    const source = jobs[0]();
    index = 0;
    // Not `in`, which throws on a string.
    const openAsync = (source as Partial<AsyncIterable<O>>)[
      Symbol.asyncIterator
    ];
    isAsync = openAsync !== undefined;
    outputs = Array.isArray(source)
      ? source
      : openAsync?.call(source) ?? (source as Iterable<O>)[Symbol.iterator]();
  }

  function finishJob(): void {
    outputs = undefined;
    jobs.shift();
    if (jobs.length === 0) {
      write?.resolve();
      write = undefined;
    }
    if (isSourceDone && jobs.length === 0 || stage.isFinished?.()) {
      // A source that fails after the stage has finished no longer matters.
      if (jobs.length > 0) failure = undefined;
      stop(new TypeError("Cannot write: the transform has finished"));
      if (!failure) out.close();
    }
  }

  function accept(next: IteratorResult<O | Spread<O>>): void {
    if (isStopped) return;
    if (next.done) finishJob();
    else if (next.value instanceof Spread) {
      for (const value of next.value.values) emit(value);
    } else emit(next.value);
  }

  async function acceptLater(next: Promise<IteratorResult<O>>): Promise<void> {
    try {
      accept(await next);
    } catch (error) {
      fail(error);
    }
    isBusy = false;
    drain();
  }

  // Synchronous, so that a value costs no promise beyond the platform's own.
  function drain(): void {
    if (isBusy) return;
    isBusy = true;
    try {
      // An async output may be slow, so it is never computed ahead of a read.
      for (let room = 0; isWanted || outputs && !isAsync && room > 0; room--) {
        if (jobs.length === 0) break;
        if (isWanted) room = perPull;
        if (!outputs) startJob();
        if (Array.isArray(outputs)) {
          const { length } = outputs;
          if (index < length) emit(outputs[index++]);
          if (index >= length && !isStopped) finishJob();
        } else if (isAsync) {
          return void acceptLater((outputs as AsyncIterator<O>).next());
        } else accept((outputs as Iterator<O>).next());
      }
    } catch (error) {
      fail(error);
    }
    isBusy = false;
    // A read is waiting only if the queue is empty, so nothing is dropped.
    if (isStopped && failure && isWanted) out.error(failure.error);
  }

  function endSource(failed: boolean, error?: unknown): void {
    isSourceDone = true;
    if (isStopped) return;
    if (failed) failure = { error };
    jobs.push(() => stage.flush(failed));
    drain();
  }

  const writable = new WritableStream<I>({
    start: (controller) => void (sink = controller),
    write(input): Promise<void> | undefined {
      jobs.push(() => stage.step(input));
      drain();
      if (failure) return Promise.reject(failure.error);
      if (jobs.length === 0) return;
      return new Promise((resolve, reject) => write = { resolve, reject });
    },
    close: () => endSource(false),
    abort: (error) => endSource(true, error),
  });
  const readable = new ReadableStream<O>({
    start: (controller) => void (out = controller),
    pull(): void {
      isWanted = true;
      drain();
    },
    cancel(reason): void {
      const unfinished = outputs;
      stop(reason);
      stage.cancel?.();
      if (unfinished && !Array.isArray(unfinished)) {
        // Runs a generator's `finally`. Nobody is left to hear of a failure.
        Promise.resolve().then(() => unfinished.return?.()).catch(() => {});
      }
    },
  }, { highWaterMark: 0 });

  return Object.defineProperties(new TransformStream<I, O>(), {
    readable: { value: readable },
    writable: { value: writable },
  });
}
