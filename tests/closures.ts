// Preloaded, so that the whole suite runs on closures.
import { configure } from "../codec/mod.ts";

configure({ specialise: "never" });
