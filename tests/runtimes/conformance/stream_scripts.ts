// Seeded scripts of write, read, close, abort and cancel, run on our
// TransformStream and on the platform's own. Every promise must settle alike, at
// the same step, except that we deliver values before an error.

import { type Cases, equal } from "./assert.ts";
import { deferred, settle } from "./stream_helpers.ts";
import { INPUTS, type Twin, twins } from "./stream_twins.ts";

type Action = "write" | "read" | "close" | "abort" | "cancel";

/** The actions of a step are taken together, and then promises may settle. */
type Script = { action: Action; choice: number }[][];

interface Ends {
  readonly writer: WritableStreamDefaultWriter<unknown>;
  readonly reader: {
    readonly closed: Promise<void>;
    read(): Promise<{ done: boolean; value?: unknown }>;
    cancel(reason: unknown): Promise<void>;
  };
}

const STEPS = 12;
const ABORTED = new Error("aborted");
const CANCELLED = new Error("cancelled");

function scriptOf(seed: number): Script {
  let state = seed;
  function below(limit: number): number {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 16) % limit;
  }
  function take(action: Action) {
    return { action, choice: below(INPUTS) };
  }
  return Array.from({ length: STEPS }, () => {
    if (below(5) === 0) {
      return [take((["close", "close", "abort", "cancel"] as const)[below(4)])];
    }
    const length = below(3) === 0 ? 3 : 1;
    return Array.from({ length }, () => take(below(2) ? "read" : "write"));
  });
}

function ourEnds(twin: Twin): Ends {
  const { readable, writable } = twin.ours();
  return { writer: writable.getWriter(), reader: readable.getReader() };
}

/** The platform's stream, with a reader that is given what an error drops. */
function platformEnds(twin: Twin): Ends {
  const unread: unknown[] = [];
  let isTerminated = false;
  let logic: ReturnType<Twin["start"]>;
  const { readable, writable } = new TransformStream({
    start(controller) {
      logic = twin.start({
        enqueue(value) {
          unread.push(value);
          controller.enqueue(value);
        },
        terminate() {
          isTerminated = true;
          controller.terminate();
        },
      });
    },
    transform: (input) => logic.transform(input),
    flush: () => logic.flush?.(),
  });

  const reader = readable.getReader();
  const closed = deferred();
  let state: "open" | "failed" | "cancelled" = "open";

  function noteFailure(error: unknown): void {
    if (state === "open") {
      state = "failed";
      if (error === ABORTED) unread.push(...logic.salvage?.() ?? []);
    }
    if (unread.length === 0) closed.reject(error);
  }
  reader.closed.then(closed.resolve, noteFailure);

  function readDropped(error: unknown) {
    noteFailure(error);
    if (state === "cancelled") return { done: true };
    if (unread.length === 0) throw error;
    const value = unread.shift();
    noteFailure(error);
    return { done: false, value };
  }

  return {
    writer: writable.getWriter(),
    reader: {
      closed: closed.promise,
      read: () =>
        reader.read().then((result) => {
          unread.shift();
          return result;
        }, readDropped),
      async cancel(reason) {
        if (state === "failed" && unread.length > 0) state = "cancelled";
        if (state === "cancelled") return closed.resolve();
        try {
          await reader.cancel(reason);
        } catch (error) {
          // Runtimes differ on cancelling what `terminate` left in the queue.
          if (!isTerminated) throw error;
        }
      },
    },
  };
}

function showValue(result: unknown): unknown {
  if (!result) return "fulfilled";
  const { done, value } = result as IteratorResult<unknown>;
  if (done) return "done";
  return Symbol.iterator in Object(value) ? [...value as Iterable<0>] : value;
}

function showError(error: unknown): string {
  const { name, message, kind, bitOffset } = Object(error);
  if (kind) return `${kind} at ${bitOffset}`;
  // The platform's own wording is not fixed.
  return name === "TypeError" ? name : message;
}

/** Gives how each promise settled, and at which step. */
async function play(script: Script, twin: Twin, { reader, writer }: Ends) {
  const outcomes: unknown[][] = [];
  let step = 0;

  function watch(name: string, promise: Promise<unknown>): void {
    const outcome: unknown[] = [`${step}: ${name}`];
    outcomes.push(outcome);
    promise.then(
      (result) => outcome.push(step, showValue(result)),
      (error) => outcome.push(step, showError(error)),
    );
  }

  const actions: Record<Action, (choice: number) => Promise<unknown>> = {
    // Node 20 throws from a write to a closed stream, where others reject.
    write: async (choice) => await writer.write(twin.input(choice)),
    read: () => reader.read(),
    close: () => writer.close(),
    abort: () => writer.abort(ABORTED),
    cancel: () => reader.cancel(CANCELLED),
  };
  watch("reader.closed", reader.closed);
  watch("writer.closed", writer.closed);
  for (const group of [...script, []]) {
    await settle();
    step++;
    for (const { action, choice } of group) {
      watch(action, actions[action](choice));
    }
  }
  return outcomes;
}

/**
 * Where the TransformStream of Workers departs from the standard, which ours
 * follows: what the writer is told while a write is waiting.
 */
const WORKERS_QUIRKS = [
  { ours: CANCELLED.message, platform: "TypeError" },
  // A cancel overtakes an abort.
  { ours: ABORTED.message, platform: CANCELLED.message },
  { ours: ABORTED.message, platform: "TypeError" },
  // What is queued behind `terminate` succeeds, though it is never run.
  { ours: "TypeError", platform: "fulfilled" },
];

function isWorkersQuirk(ours: unknown[], platform: unknown[]): boolean {
  const [name, step, result] = ours;
  return globalThis.navigator?.userAgent === "Cloudflare-Workers" &&
    !`${name}`.includes("read") && step === platform[1] &&
    WORKERS_QUIRKS.some((quirk) =>
      quirk.ours === result && quirk.platform === platform[2]
    );
}

/** One case for each twin, of `count` scripts that run side by side. */
export function streamScriptCases(count: number): Cases {
  const cases: Cases = {};
  for (const [name, twin] of Object.entries(twins())) {
    cases[`${name} settles as the platform's TransformStream does`] =
      async () => {
        await Promise.all(Array.from({ length: count }, async (_, seed) => {
          const script = scriptOf(seed * 7919 + 1);
          const [ours, platform] = await Promise.all([
            play(script, twin, ourEnds(twin)),
            play(script, twin, platformEnds(twin)),
          ]);
          for (const [i, outcome] of ours.entries()) {
            if (isWorkersQuirk(outcome, platform[i])) continue;
            equal({ seed, outcome }, { seed, outcome: platform[i] });
          }
        }));
      };
  }
  return cases;
}
