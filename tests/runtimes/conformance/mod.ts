// One set of cases for every runtime. It uses Web APIs only.

import { type Configuration, configure } from "@x/bits/codec";
import { codecCases } from "./codecs.ts";
import { combinatorCases } from "./combinators.ts";
import { offsetCases } from "./offsets.ts";
import { precompiledSource } from "./precompiled.ts";
import { type Path, probe } from "./probe.ts";
import { readerCases } from "./reader.ts";
import { streamEndCases } from "./stream_ends.ts";
import { streamScriptCases } from "./stream_scripts.ts";
import { streamCases } from "./streams.ts";
import { timeCases } from "./time.ts";
import { vectorCases } from "./vectors.ts";
import { webApiCases } from "./web_apis.ts";

export interface Report {
  readonly path: Path;
  /** What `precompile` wrote here, which has to be the same everywhere. */
  readonly precompiled: string;
  /** Each case, with its failure or null. */
  readonly results: Record<string, string | null>;
}

/** Builds the codecs now, and gives a function that runs the cases later. */
export function conformance(
  specialise: Configuration["specialise"],
): () => Promise<Report> {
  const findPath = probe(specialise);
  const cases = {
    ...vectorCases,
    ...codecCases(),
    ...combinatorCases(),
    ...offsetCases(),
    ...readerCases(),
    ...streamCases(),
    ...streamEndCases(),
    ...streamScriptCases(100),
    ...timeCases,
    ...webApiCases,
  };

  return async () => {
    configure({ specialise });
    const results: Report["results"] = {};
    for (const [name, test] of Object.entries(cases)) {
      try {
        await test();
        results[name] = null;
      } catch (error) {
        results[name] = `${error}\n${(error as Error)?.stack}`;
      }
    }
    return { path: findPath(), precompiled: precompiledSource(), results };
  };
}
