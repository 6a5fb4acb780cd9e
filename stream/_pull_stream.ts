import { Pump } from "./_pulling/pump.ts";
import type { Stage } from "./_pulling/stage.ts";

export { type Outputs, Spread, type Stage } from "./_pulling/stage.ts";

/**
 * A TransformStream that computes outputs as its reader pulls, `perPull` at a
 * time, and that delivers every one before an error.
 *
 * The platform's own drops queued values when it errors and cannot pause in
 * the middle of a chunk, so both of its ends are replaced.
 */
export function pullStream<I, O>(
  stage: Stage<I, O>,
  perPull = 256,
): TransformStream<I, O> {
  const { readable, writable } = new Pump(stage, perPull);
  const stream = new TransformStream<I, O>();
  // On most runtimes a transfer takes the original ends, which do not transform.
  // With one of them locked, it is refused.
  stream.readable.getReader();
  return Object.defineProperties(stream, {
    readable: { value: readable },
    writable: { value: writable },
  });
}
