// Each of our transforms, beside the same logic for the platform's own.

import { Scan, StreamDecoder, StreamEncoder, time } from "@x/bits";
import * as c from "@x/bits/codec";

/** Where the logic of a twin puts its results. */
export interface Output {
  enqueue(value: unknown): void;
  terminate(): void;
}

export interface Logic<I> {
  transform(input: I): void;
  flush?(): void;
  /** What is still held when the writer aborts. */
  salvage?(): Iterable<unknown>;
}

export interface Twin<I = unknown> {
  /** Makes an input from a number below `INPUTS`. The last one is often bad. */
  input(choice: number): I;
  ours(): TransformStream<I, unknown>;
  start(output: Output): Logic<I>;
}

export const INPUTS = 8;

function scanTwin(scan: Scan<number, unknown>): Twin<number> {
  return {
    input: (choice) => choice,
    ours: () => scan.toTransformStream(),
    start(output) {
      const run = scan.start();
      const send = (values: Iterable<unknown>) => {
        for (const value of values) output.enqueue(value);
      };
      return {
        transform(input) {
          try {
            send(run.step(input));
          } catch (error) {
            send(run.flush());
            throw error;
          }
        },
        flush: () => send(run.flush()),
        salvage: run.flush,
      };
    },
  };
}

function* countTo(count: number): Iterable<number> {
  for (let i = 0; i < count % 4; i++) yield count * 10 + i;
  if (count === INPUTS - 1) throw new Error("bad input");
}

function decoderTwin(
  decoder: StreamDecoder<unknown>,
  form: "values" | "chunks" = "values",
): Twin<Uint8Array> {
  return {
    input: (choice) => new Uint8Array(choice).fill(choice),
    ours: () =>
      form === "values" ? decoder.toTransformStream() : decoder.toChunkStream(),
    start(output) {
      const batch: unknown[] = [];
      const sink = decoder.toSink((value) => batch.push(value));
      function send(action?: () => void): void {
        try {
          action?.();
        } finally {
          const values = batch.splice(0);
          if (form === "values") values.forEach(output.enqueue);
          else if (values.length > 0) output.enqueue(values);
        }
      }
      function sendAndCheck(action?: () => void): void {
        send(action);
        if (sink.isFinished) output.terminate();
      }
      sendAndCheck();
      return {
        transform: (chunk) => sendAndCheck(() => sink.push(chunk)),
        flush: () => send(() => sink.end()),
      };
    },
  };
}

function encoderTwin(form: "once" | "many"): Twin<number> {
  const codec = c.uint8;
  const [header, trailer] = [0xaa, 0xbb];
  const encoder = StreamEncoder.emit(Uint8Array.of(header))
    .concat(StreamEncoder[form](codec))
    .concat(StreamEncoder.emit(Uint8Array.of(trailer)));
  return {
    input: (choice) => choice === INPUTS - 1 ? 256 : choice,
    ours: () => encoder.toTransformStream(),
    start(output) {
      output.enqueue([header]);
      let written = 1;
      return {
        transform(value) {
          if (value > 255) {
            throw { kind: "invalid-value", bitOffset: written * 8 };
          }
          written++;
          output.enqueue(form === "once" ? [value, trailer] : [value]);
          if (form === "once") output.terminate();
        },
        flush: () => output.enqueue([trailer]),
      };
    },
  };
}

/** For an operator that has no reason to wait, and so passes its inputs on. */
function passingTwin(
  ours: () => TransformStream<time.TimeStamped<number>, unknown>,
): Twin<time.TimeStamped<number>> {
  return {
    input: (choice) => ({ time: BigInt(choice), value: choice }),
    ours,
    start: (output) => ({ transform: output.enqueue }),
  };
}

export function twins(): Record<string, Twin> {
  const word = c.uint16.downcast((n) => n !== 0x0707);
  const once = StreamDecoder.once(word);
  const many = StreamDecoder.many(word);
  const stopped = { now: () => 0n, sleep: () => new Promise<void>(() => {}) };
  return {
    "a scan of arrays": scanTwin(
      new Scan(() => ({ step: (n) => [...countTo(n)] })),
    ),
    "a scan of generators": scanTwin(
      new Scan(() => ({ step: countTo, flush: () => countTo(2) })),
    ),
    "many": decoderTwin(many),
    "many, in chunks": decoderTwin(many, "chunks"),
    "once": decoderTwin(once),
    "emit and then once": decoderTwin(StreamDecoder.emits([1, 2]).concat(once)),
    "a decoder that reads nothing": decoderTwin(StreamDecoder.emit(1)),
    "an encoder of many": encoderTwin("many"),
    "an encoder of one": encoderTwin("once"),
    "throttle": passingTwin(() => time.throttle(Infinity)),
    "heartbeat": passingTwin(() => time.heartbeat(1n, { clock: stopped })),
  };
}
