// The set also runs in a browser, which has no node:assert.

export type Cases = Record<string, () => void | Promise<void>>;

function show(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part === "bigint") return `${part}n`;
    // JSON would make these equal to null, to 0 and to nothing.
    if (Object.is(part, -0)) return "<-0>";
    const isLost = part === undefined ||
      typeof part === "number" && !Number.isFinite(part);
    return isLost ? `<${part}>` : part;
  });
}

/** Compares plain data. */
export function equal(actual: unknown, expected: unknown): void {
  if (show(actual) === show(expected)) return;
  throw new Error(`Expected ${show(expected)}, but got ${show(actual)}`);
}

/** Checks that `action` throws or rejects, with the properties of `expected`. */
export async function fails(
  action: () => unknown,
  expected: Record<string, unknown>,
): Promise<void> {
  try {
    await action();
  } catch (error) {
    const actual = Object.keys(expected)
      .map((key) => [key, Reflect.get(Object(error), key)]);
    return equal(Object.fromEntries(actual), expected);
  }
  throw new Error(`Expected a failure with ${show(expected)}`);
}
