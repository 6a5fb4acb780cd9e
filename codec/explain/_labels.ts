// The text of a trace. Any of it may come from the input, so all is escaped and cut.

import { BinaryVector, printable, showContent } from "../../bits/_internal.ts";
import { sizeText } from "../_engine/fault.ts";
import type { CodecError } from "../codec_error.ts";
import { isInPlace, type Span } from "./_span.ts";

const MAX_NAME = 60;
const MAX_VALUE = 120;
const MAX_REASON = 1000;

export function labelOf({ kind, key, ok, omitted, space }: Span): string {
  if (kind === "omitted") return `… ${omitted} more`;
  if (kind === "target") return "(target)";
  if (kind === "unread") return ok ? "(lazy target)" : "(outside its region)";
  if (kind === "filtered") return `(filtered, ${sizeText(space.bits.size)})`;
  if (key === undefined) return "";
  return typeof key === "number" ? `[${key}]` : printable(key, MAX_NAME);
}

function summaryOf(value: unknown): string {
  if (value instanceof BinaryVector) {
    return `${value.size} ${"getByte" in value ? "bits" : "bytes"}`;
  }
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  if (Array.isArray(value)) return `${value.length} elements`;
  return showContent(value);
}

/** The value of a span, or nothing if its children show it. */
export function valueOf({ kind, value, children }: Span): string {
  if (value === undefined || kind === "unread") return "";
  const isShownBelow = (child: Span) =>
    isInPlace(child) || Object.is(child.value, value);
  if (children.some(isShownBelow)) return "";
  try {
    const text = summaryOf(value);
    return typeof value === "string" ? text : printable(text, MAX_VALUE);
  } catch {
    // A revoked proxy throws at any look.
    return "[unreadable object]";
  }
}

/** The path and the offset are kept, however long the reason is. */
export function messageOf({ message, reason }: CodecError): string {
  const place = message.slice(reason.length);
  return printable(reason, MAX_REASON) + printable(place, MAX_REASON);
}
