export { arrayUntil } from "./array_until.ts";
export { array, arrayOfN } from "./arrays.ts";
