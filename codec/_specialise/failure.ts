// What generated code calls when it fails, so that its faults are the closures' own.

import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";

/** The start of the innermost field, then the path to it. Empty outside any field. */
export type Place = [number, ...Key[]] | [];

export function locate(cursor: Cursor, place: Place): Fail {
  for (let i = place.length - 1; i > 0; i--) cursor.blame(place[i], place[0]!);
  return FAIL;
}

/** Goes through a run that has failed with the closures. With `values`, it is a write. */
export function replay(
  cursor: Reader & Writer,
  pos: number,
  nodes: Node[],
  places: Place[],
  values?: unknown[],
): Fail {
  cursor.pos = pos;
  const index = nodes.findIndex((node, i) => {
    const result = values ? node.write(cursor, values[i]) : node.read(cursor);
    return result === FAIL;
  });
  return locate(cursor, places[index]);
}
