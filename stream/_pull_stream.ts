/** Outputs that are computed only as they are asked for. */
export type Outputs<O> = Iterable<O> | AsyncIterable<O>;

/** The state of one run of a transform. No two calls overlap, but `cancel`. */
export interface Stage<I, O> {
  /** What is due before any input. */
  start?(): Outputs<O>;
  step(input: I): Outputs<O>;
  /** What is due when the source ends, or before its error if it `failed`. */
  flush(failed: boolean): Outputs<O>;
  /** True once no further input can matter. */
  isFinished?(): boolean;
  /** The reader has gone: release timers. */
  cancel?(): void;
}

/**
 * A TransformStream that works only as its reader pulls, and that fails only
 * once its queue is empty.
 *
 * The platform's own drops queued values when it errors and cannot pause in
 * the middle of a chunk, so both of its ends are replaced.
 */
export function pullStream<I, O>(
  stage: Stage<I, O>,
  perPull = 256,
): TransformStream<I, O> {
  let outputs: Iterator<O> | AsyncIterator<O> | undefined;
  let isAsync = false;
  let ending: { error: unknown } | "close" | undefined;
  let cancelled = false;
  let sink: WritableStreamDefaultController;
  let wakeReader: (() => void) | undefined;
  const jobs: Job<O>[] = [];

  function submit(
    run: () => Outputs<O>,
    after?: Job<O>["after"],
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      jobs.push({ run, after, resolve, reject });
      wakeReader?.();
    });
  }

  function stopSource(reason: unknown): void {
    sink.error(reason);
    for (const job of jobs.splice(0)) job.reject(reason);
  }

  function finishJob(): void {
    const job = jobs.shift()!;
    outputs = undefined;
    ending = job.after;
    job.resolve();
    if (!ending && stage.isFinished?.()) {
      ending = "close";
      stopSource(new TypeError("Cannot write: the transform has finished"));
    }
  }

  async function pull(out: ReadableStreamDefaultController<O>): Promise<void> {
    let count = 0;
    try {
      while (!ending && !cancelled && count < perPull) {
        if (jobs.length === 0) {
          if (count > 0) return;
          await new Promise<void>((resolve) => wakeReader = resolve);
          continue;
        }
        if (!outputs) {
          const source = jobs[0].run();
          isAsync = Symbol.asyncIterator in source;
          outputs = Symbol.asyncIterator in source
            ? source[Symbol.asyncIterator]()
            : source[Symbol.iterator]();
        }
        const next = isAsync
          ? await outputs.next()
          : outputs.next() as IteratorResult<O>;
        if (cancelled) return;
        if (next.done) finishJob();
        else {
          out.enqueue(next.value);
          // An async output may be slow, so the next one waits for a read.
          if (isAsync) return;
          count++;
        }
      }
    } catch (error) {
      ending = { error };
      stopSource(error);
    }
    if (cancelled || !ending) return;
    if (ending === "close") out.close();
    // With no high-water mark, the next pull comes when the queue is empty.
    else if (count === 0) out.error(ending.error);
  }

  const writable = new WritableStream<I>({
    start: (controller) => void (sink = controller),
    write: (input) => submit(() => stage.step(input)),
    close: () => submit(() => stage.flush(false), "close"),
    abort: (error) =>
      void submit(() => stage.flush(true), { error }).catch(ignore),
  });
  const readable = new ReadableStream<O>({
    pull,
    cancel(reason): void {
      cancelled = true;
      stage.cancel?.();
      stopSource(reason);
      wakeReader?.();
    },
  }, { highWaterMark: 0 });
  submit(() => stage.start?.() ?? []).catch(ignore);

  return Object.defineProperties(new TransformStream<I, O>(), {
    readable: { value: readable },
    writable: { value: writable },
  });
}

/** A call from the writable end, which settles when its outputs are taken. */
interface Job<O> {
  run(): Outputs<O>;
  after: { error: unknown } | "close" | undefined;
  resolve(): void;
  reject(reason: unknown): void;
}

// The reader is told of the failure, and nobody waits on these jobs.
function ignore(): void {}
