/** Gives `items`, and then fails if there is an `error`. */
export function streamOf<A>(
  items: Iterable<A>,
  error?: Error,
): ReadableStream<A> {
  const iterator = items[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (!done) controller.enqueue(value);
      else if (error) controller.error(error);
      else controller.close();
    },
  }, { highWaterMark: 0 });
}

/** Reads slowly at first, so that an error has the time to overtake the values. */
export async function drain<A>(
  stream: ReadableStream<A>,
  into: A[] = [],
): Promise<A[]> {
  const reader = stream.getReader();
  for (let next; !(next = await reader.read()).done;) {
    if (into.push(next.value) < 3) await new Promise((go) => setTimeout(go, 2));
  }
  return into;
}

/** Gives `items`, and then stays open. `cancelled` settles with the reason. */
export function openSource<A>(...items: A[]) {
  const { promise: cancelled, resolve: cancel } = deferred<unknown>();
  const stream = new ReadableStream<A>({
    start: (source) => items.forEach((item) => source.enqueue(item)),
    cancel,
  });
  return { stream, cancelled };
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<A = void>(): PromiseWithResolvers<A> {
  const result = {} as PromiseWithResolvers<A>;
  result.promise = new Promise((resolve, reject) => {
    Object.assign(result, { resolve, reject });
  });
  return result;
}

/** Lets every promise that can settle do so. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Gives what `promise` gives, or fails if it needs more than promises to settle. */
export function atOnce<A>(promise: Promise<A>): Promise<A> {
  const late = settle().then(() => {
    throw new Error("The promise is still pending");
  });
  return Promise.race([promise, late]);
}

/** A clock that moves only when it is told to. */
export class ManualClock {
  #now = 1_000_000n;
  readonly #sleepers = new Map<() => void, bigint>();

  /** How many sleeps have neither ended nor been aborted. */
  get timers(): number {
    return this.#sleepers.size;
  }

  now(): bigint {
    return this.#now;
  }

  sleep(nanoseconds: bigint, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        this.#sleepers.delete(wake);
        signal.removeEventListener("abort", wake);
        resolve();
      };
      this.#sleepers.set(wake, this.#now + nanoseconds);
      signal.addEventListener("abort", wake);
    });
  }

  /** Moves on, with promises settled before and after. */
  async advance(nanoseconds: bigint): Promise<void> {
    await settle();
    this.#now += nanoseconds;
    for (const [wake, due] of this.#sleepers) if (due <= this.#now) wake();
    await settle();
  }
}
