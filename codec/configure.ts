import { show } from "../bits/_internal.ts";
import { resetCompiledCount } from "./_specialise/compile.ts";
import { policy } from "./_specialise/policy.ts";
import {
  lookUp,
  type Precompiled,
  type PrecompiledMiss,
} from "./precompile/_lookup.ts";

/** Settings for the whole module. None changes a result. */
export interface Configuration {
  /**
   * When codecs are turned into straight-line code with `new Function`.
   *
   * - `"auto"`, the default: once a codec is warm. On Cloudflare Workers, which
   *   allow it only while the module loads, at the end of the load.
   * - `"eager"`: as it is built. After 4 MB of code it acts as `"auto"` does, so
   *   that codecs built for each request cannot fill memory.
   * - `"never"`: for a strict CSP, which would report even a refused attempt.
   */
  readonly specialise?: "auto" | "eager" | "never";
  /**
   * The default export of a module that `precompile` wrote. A codec looks there
   * when it is first used, whatever `specialise` is.
   */
  readonly precompiled?: Precompiled;
  /** Called once for each codec and direction that `precompiled` lacks. */
  readonly onPrecompiledMiss?: (miss: PrecompiledMiss) => void;
}

let onMiss: Configuration["onPrecompiledMiss"];

function refuse(name: string, value: unknown, expected: string): string {
  return `Cannot use ${show(value)} for ${name}: expected ${expected}`;
}

function isPrecompiled(value: unknown): boolean {
  return typeof value === "object" && value !== null &&
    Object.values(value).every((entry) => typeof entry === "function");
}

/**
 * Changes the settings that are given, and keeps the rest. Set `specialise` before
 * you define codecs, and `precompiled` before you use them.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 *
 * c.configure({ specialise: "never" });
 * ```
 */
export function configure(settings: Configuration): void {
  const { specialise = policy.mode, precompiled } = settings;
  const { onPrecompiledMiss = onMiss } = settings;
  if (!["auto", "eager", "never"].includes(specialise)) {
    throw new RangeError(
      refuse("specialise", specialise, "auto, eager or never"),
    );
  }
  if (precompiled !== undefined && !isPrecompiled(precompiled)) {
    const expected = "the default export of a module that precompile wrote";
    throw new TypeError(refuse("precompiled", precompiled, expected));
  }
  if (onPrecompiledMiss && typeof onPrecompiledMiss !== "function") {
    throw new TypeError(
      refuse("onPrecompiledMiss", onPrecompiledMiss, "a function"),
    );
  }

  if (specialise !== policy.mode) resetCompiledCount();
  policy.mode = specialise;
  onMiss = onPrecompiledMiss;
  if (precompiled) {
    policy.lookUp = (node, direction) =>
      lookUp(precompiled, node, direction, onMiss);
  }
}
