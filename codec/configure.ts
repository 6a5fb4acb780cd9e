import { show } from "../bits/_internal.ts";
import { policy } from "./_specialise/policy.ts";

/** Settings for the whole module. None changes a result. */
export interface Configuration {
  /**
   * When codecs are turned into straight-line code with `new Function`.
   *
   * - `"auto"`, the default: once a codec is warm. On Cloudflare Workers, which
   *   allow it only while the module loads, as it is built.
   * - `"eager"`: as it is built.
   * - `"never"`: for a strict CSP, which would report even a refused attempt.
   */
  readonly specialise?: "auto" | "eager" | "never";
}

/** Changes the settings. Call it before you define codecs. */
export function configure({ specialise = policy.mode }: Configuration): void {
  if (!["auto", "eager", "never"].includes(specialise)) {
    throw new RangeError(
      `Cannot use ${
        show(specialise)
      } for specialise: expected auto, eager or never`,
    );
  }
  policy.mode = specialise;
}
