import { type Ending, Outbox } from "./outbox.ts";
import { flushAndThrow, type Outputs, Spread, type Stage } from "./stage.ts";

/** A call to the stage, which waits for its turn. */
interface Call<O> {
  readonly cause: "start" | "write" | "close" | "abort";
  readonly run: () => Outputs<O> | Promise<O[]>;
  /** Once it has run, the outputs that it has yet to give. */
  rest?: Iterator<O | Spread<O>> | "promised";
  /** The write or the close that settles with it. */
  writer?: { resolve(): void; reject(reason: unknown): void };
}

/**
 * Runs a stage between the two ends of a stream, with the timing of the
 * platform's `TransformStream`: a write waits for a read, and a close or an
 * abort does not. Unlike that one, it pauses when it is far enough ahead of the
 * reader, and a write or a close settles only when all its outputs are computed.
 */
export class Pump<I, O> {
  readonly readable: ReadableStream<O>;
  readonly writable: WritableStream<I>;
  readonly #stage: Stage<I, O>;
  readonly #perPull: number;
  #outbox!: Outbox<O>;
  #sink!: WritableStreamDefaultController;

  /** The first is in progress, or is a write that waits for a read. */
  #calls: Call<O>[] = [];
  #isPumping = false;
  #isAlarmSet = false;
  #isSourceDone = false;
  #isStopped = false;
  #failure: { error: unknown } | undefined;
  #abort: { reason: unknown } | undefined;

  constructor(stage: Stage<I, O>, perPull: number) {
    this.#stage = stage;
    // It takes a second step to find that the first gave the last output.
    this.#perPull = Math.max(perPull, 2);
    this.#calls.push({ cause: "start", run: () => stage.start?.() ?? [] });
    queueMicrotask(() => this.#pump());

    this.readable = new ReadableStream<O>({
      start: (controller) => {
        this.#outbox = new Outbox(controller);
      },
      pull: () => {
        this.#outbox.isWanted = true;
        this.#pump();
      },
      cancel: (reason) => {
        this.#outbox.discard();
        this.#stop(reason);
      },
    }, { highWaterMark: 0 });

    this.writable = new WritableStream<I>({
      start: (controller) => {
        this.#sink = controller;
        // `abort` below is called only after the write in flight has settled.
        const { signal } = controller;
        signal?.addEventListener("abort", () => this.#interrupt(signal.reason));
      },
      write: (input) => this.#submit("write", () => stage.step(input)),
      close: () => {
        this.#isSourceDone = true;
        return this.#submit("close", () => stage.flush(false));
      },
      abort: (reason) => {
        this.#isSourceDone = true;
        if (this.#isStopped) return;
        const run = () => flushAndThrow(() => stage.flush(true), reason);
        this.#calls.push({ cause: "abort", run });
        this.#pump();
      },
    });
  }

  #submit(
    cause: "write" | "close",
    run: Call<O>["run"],
  ): Promise<void> | undefined {
    const call: Call<O> = { cause, run };
    this.#calls.push(call);
    this.#pump();
    // Most calls are over by now, and need no promise.
    if (this.#failure) return Promise.reject(this.#failure.error);
    if (this.#calls.length === 0) return undefined;
    return new Promise((resolve, reject) => call.writer = { resolve, reject });
  }

  /** Settles what an abort would otherwise have to wait for. */
  #interrupt(reason: unknown): void {
    this.#abort = { reason };
    const call = this.#calls.at(-1);
    if (call?.rest === "promised") {
      this.#calls.pop();
      call.writer?.reject(reason);
    } else if (call?.rest || call?.cause === "close") {
      // Only its outputs are outstanding, and the reader still gets them.
      call.writer?.resolve();
    }
  }

  /** Does all that can be done now. It is synchronous, so a value costs no promise. */
  #pump(): void {
    if (this.#isPumping) return;
    this.#isPumping = true;
    const outbox = this.#outbox;
    while (true) {
      try {
        while (this.#work()) continue;
      } catch (error) {
        this.#fail(error);
      }
      if (!outbox.isWanted || outbox.size === 0) break;
      outbox.deliver();
      // Delivering may have brought the next read.
      if (!outbox.isWanted) break;
    }
    outbox.endIfEmpty();
    this.#isPumping = false;
  }

  /** Does the next piece of work, and says whether there was any. */
  #work(): boolean {
    const { isWanted, size } = this.#outbox;
    const isStarved = isWanted && size === 0;
    const call = this.#calls[0];

    if (!call) return isStarved && this.#idle();
    if (call.rest === "promised") return false;
    if (call.rest) {
      // Going on before the last value leaves finds the end with no extra read.
      if (!isWanted || size > 1) return false;
      this.#compute(call.rest);
      return true;
    }
    if (call.cause === "write" && !isStarved) return false;
    this.#begin(call);
    return true;
  }

  #begin(call: Call<O>): void {
    if (call.cause === "write" && this.#abort) {
      this.#calls.shift();
      call.writer?.reject(this.#abort.reason);
      return;
    }

    const outputs = call.run();
    // The stage's own code may have cancelled the stream.
    if (this.#isStopped) return;
    if (Array.isArray(outputs)) {
      this.#outbox.addAll(outputs);
      this.#finishCall();
    } else if (outputs instanceof Promise) {
      call.rest = "promised";
      this.#resumeAfter(outputs, (values) => {
        if (this.#calls[0] !== call) return;
        this.#outbox.addAll(values);
        this.#finishCall();
      });
    } else {
      call.rest = outputs[Symbol.iterator]();
      this.#compute(call.rest);
    }
  }

  #compute(outputs: Iterator<O | Spread<O>>): void {
    for (let i = 0; i < this.#perPull; i++) {
      const { done, value } = outputs.next();
      if (this.#isStopped) return;
      if (done) return this.#finishCall();
      if (value instanceof Spread) this.#outbox.addAll(value.values);
      else this.#outbox.add(value);
    }
  }

  #finishCall(): void {
    const call = this.#calls.shift()!;
    call.writer?.resolve();
    if (call.cause === "close") this.#stop(undefined, "closed");
    else if (this.#stage.isFinished?.()) {
      // A close that came before the finish was known has done no wrong.
      if (this.#isSourceDone) this.#calls[0]?.writer?.resolve();
      const reason = new TypeError("Cannot write: the transform has finished");
      this.#stop(reason, "closed");
    }
  }

  /** Lets the stage answer a read without input. Says whether it did. */
  #idle(): boolean {
    if (this.#isStopped || this.#isAlarmSet) return false;
    const answer = this.#stage.idle?.();
    if (Array.isArray(answer)) {
      this.#outbox.addAll(answer);
      return true;
    }
    if (answer) {
      this.#isAlarmSet = true;
      this.#resumeAfter(answer, () => this.#isAlarmSet = false);
    }
    return false;
  }

  async #resumeAfter<A>(
    promise: Promise<A>,
    accept: (result: A) => void,
  ): Promise<void> {
    try {
      accept(await promise);
    } catch (error) {
      this.#fail(error);
    }
    this.#pump();
  }

  #fail(error: unknown): void {
    if (this.#isStopped) return;
    this.#failure = { error };
    this.#stop(error, this.#failure);
  }

  /** Tells the writer at once, and the reader after its last value. */
  #stop(reason: unknown, ending?: Ending): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#outbox.ending = ending;
    if (!this.#isSourceDone) this.#sink.error(reason);
    for (const { writer, rest } of this.#calls.splice(0)) {
      writer?.reject(this.#abort ? this.#abort.reason : reason);
      if (typeof rest === "object") closeQuietly(rest);
    }
    this.#stage.stop?.();
  }
}

/** Runs a generator's `finally`. Nobody is left to hear of a failure. */
function closeQuietly(outputs: Iterator<unknown>): void {
  // Later, since the generator may be the caller.
  Promise.resolve().then(() => outputs.return?.()).catch(() => {});
}
