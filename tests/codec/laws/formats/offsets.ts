import type { Maker } from "../_format.ts";

export const offsets: Maker[] = [];
