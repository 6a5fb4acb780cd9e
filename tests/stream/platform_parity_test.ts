import { streamEndCases } from "../runtimes/conformance/stream_ends.ts";
import { streamScriptCases } from "../runtimes/conformance/stream_scripts.ts";

const cases = { ...streamEndCases(), ...streamScriptCases(100) };
for (const [name, test] of Object.entries(cases)) Deno.test(name, test);
