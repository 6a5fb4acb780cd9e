export { arrayFor, type ItemRef } from "./array_for.ts";
export { arrayUntil } from "./array_until.ts";
export { array, arrayOfN } from "./arrays.ts";
export { objectOfN } from "./object_of_n.ts";
