// Which bytes of a large input the page holds.

import type { Space, Span } from "../_span.ts";

const ROW_BYTES = 16;
const ROW_BITS = 128;
const ROWS_AROUND_FAILURE = 32;
/** How much of the start of every field is held before more of any one. */
const ROWS_OF_FIELD = 4;

export type Place = Pick<Span, "space" | "start">;

/** Bytes that follow one another. */
export type Piece = [byteOffset: number, hex: string];

function rowCount({ bits }: Space): number {
  return Math.ceil(bits.size / ROW_BITS);
}

/** The rows to hold of each space: around `failures`, then at `fields`, then from the start. */
export function chooseRows(
  spaces: readonly Space[],
  failures: readonly Place[],
  fields: readonly Place[],
  maxBytes: number,
): Map<Space, Set<number>> {
  const chosen = new Map(spaces.map((space) => [space, new Set<number>()]));
  let room = Math.ceil(maxBytes / ROW_BYTES);

  function take({ space, start }: Place, distance: number): void {
    const row = Math.floor(start / ROW_BITS) + distance;
    const rows = chosen.get(space)!;
    if (room <= 0 || row < 0 || row >= rowCount(space) || rows.has(row)) return;
    rows.add(row);
    room--;
  }

  for (let distance = 0; distance <= ROWS_AROUND_FAILURE; distance++) {
    for (const place of failures) {
      take(place, distance);
      take(place, -distance);
    }
  }
  for (let distance = 0; distance < ROWS_OF_FIELD; distance++) {
    for (const place of fields) take(place, distance);
  }
  for (const space of spaces) {
    for (let row = 0; row < rowCount(space) && room > 0; row++) {
      take({ space, start: 0 }, row);
    }
  }
  return chosen;
}

export function piecesOf({ bits }: Space, rows: ReadonlySet<number>): Piece[] {
  const firstRows = [...rows].filter((row) => !rows.has(row - 1));
  return firstRows.sort((a, b) => a - b).map((first) => {
    let end = first;
    while (rows.has(end)) end++;
    const bytes = bits.slice(first * ROW_BITS, end * ROW_BITS).toByteVector();
    return [first * ROW_BYTES, bytes.toHex()];
  });
}
