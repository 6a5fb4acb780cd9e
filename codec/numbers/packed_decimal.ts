import { checkRange } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { codecOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

// Parsing a bigint is superlinear, so the input may not choose any length.
const MAX_DIGITS = 4096;
/** The digits that a `number` holds exactly. */
const SAFE_DIGITS = 15;

/** With no `digits`, it runs to the end of the input. */
function packed(
  name: string,
  digits?: number,
  nibbles = digits,
): Codec<bigint> {
  const most = checkRange(
    "a number of digits",
    digits ?? MAX_DIGITS,
    MAX_DIGITS,
    1,
  );
  return codecOf(
    new Node<bigint>({
      name,
      min: (nibbles ?? 1) * 4,
      max: nibbles && nibbles * 4,
      traits: digits ? 0 : GREEDY,
      read(r) {
        if (!nibbles && r.waitForEnd()) return FAIL;
        const count = nibbles ?? Math.max(Math.floor(r.left / 4), 1);
        if (!r.has(count * 4)) return r.short(count * 4);
        if (count > MAX_DIGITS) {
          const reason =
            `Cannot decode ${count} digits: the most is ${MAX_DIGITS}`;
          return r.fail("limit-exceeded", reason);
        }
        let text = "";
        let sum = 0;
        for (let left = count; left > 0; left--) {
          const digit = r.small(4);
          if (digit > (left > most ? 0 : 9)) {
            return r.invalid(
              `Cannot decode ${name}: unexpected nibble ${digit}`,
            );
          }
          if (count > SAFE_DIGITS) text += digit;
          else sum = sum * 10 + digit;
        }
        return count > SAFE_DIGITS ? BigInt(text) : BigInt(sum);
      },
      write(w, value) {
        const text = typeof value === "bigint" && value >= 0n ? `${value}` : "";
        if (!text || text.length > most) {
          const why = `expected a bigint from 0 to 10^${most} - 1`;
          return w.refuse(value, name, why);
        }
        if (nibbles) putZeros(w, (nibbles - text.length) * 4);
        for (let i = 0; i < text.length; i++) {
          w.small(text.charCodeAt(i) & 15, 4);
        }
      },
    }),
  );
}

/** Packed decimal: 1 to 4,096 digits, a nibble each. */
export function pbcd(digits: number): Codec<bigint> {
  return packed(`pbcd(${digits})`, digits);
}

/** Like {@linkcode pbcd}, padded to whole bytes with a zero nibble in front. */
export function lpbcd(digits: number): Codec<bigint> {
  return packed(`lpbcd(${digits})`, digits, digits + (digits % 2));
}

/** Packed decimal in as few digits as it takes. It reads to the end. */
export const vpbcd: Codec<bigint> = /* @__PURE__ */ packed("vpbcd");
