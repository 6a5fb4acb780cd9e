// Preloaded, so that the whole suite runs on generated code.
import { configure } from "../codec/mod.ts";

configure({ specialise: "eager" });
