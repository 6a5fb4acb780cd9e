// The rivals' values are untyped, or typed in their own ways.
// deno-lint-ignore no-explicit-any
export type Value = any;

/** One library's code for one format. It leaves out what the library cannot do. */
export interface Format {
  decodeAll?(bytes: Uint8Array, count: number): Value[];
  decode?(bytes: Uint8Array): Value;
  encodeAll?(values: Value[]): Uint8Array;
  encode?(value: Value): Uint8Array;
}

export type Kind = "aligned" | "bitFields" | "lsbFrames" | "messages";

/** Three formats of each kind, in the order of `_inputs.ts`. */
export type Library = Partial<Record<Kind, Format[]>>;

/** Something to time. `run` returns what must equal the other contestants' results. */
export interface Job {
  /** How many units of work one run does. */
  readonly units: number;
  run(): unknown;
}
