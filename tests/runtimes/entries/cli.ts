// Prints the report for the mode in the first argument.

import process from "node:process";
import type { Configuration } from "@x/bits/codec";
import { conformance } from "../conformance/mod.ts";

const run = conformance(process.argv[2] as Configuration["specialise"]);
console.log(JSON.stringify(await run()));
