// Goes through the list that the elements of an `arrayFor` depend on.
//
// Each element has a scope of its own: its index, and then the slots. A slot is
// an item of the list, or a member of one.

import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import type { Reader } from "../_engine/reader.ts";
import { Deferred, type Scope } from "../_engine/scope.ts";
import type { Writer } from "../_engine/writer.ts";
import { agree, type RefCodec } from "../products/_ref.ts";

/** What one of an element's references stands for. */
export interface Slot {
  /** 0 for the element's own item, and 1 for the next. */
  readonly ahead: number;
  /** `undefined` for all of the item. */
  readonly member: Key | undefined;
}

/** What an `arrayFor` is made of. */
export interface Plan {
  readonly list: RefCodec<unknown>;
  readonly slots: readonly Slot[];
  /** How many more items there are than elements. */
  readonly spare: number;
  readonly groups: Scope["groups"];
  /** Whether the list is read anew each time, so that the input bounds the elements. */
  readonly ownsList: boolean;
}

type Members = Record<Key, unknown>;

export function valueAt(
  items: readonly unknown[],
  index: number,
  { ahead, member }: Slot,
): unknown {
  if (index + ahead >= items.length) return undefined;
  const item = items[index + ahead];
  return member === undefined ? item : (item as Members | undefined)?.[member];
}

/** It grows with each element that takes bits or follows a pointer, and so has a limit. */
export function workDone(r: Reader): number {
  return r.offset + r.furthest + r.reread;
}

/** How many elements `items` stands for. */
export function countOf(
  cursor: Cursor,
  { list, spare }: Plan,
  items: unknown,
): number | Fail {
  if (Array.isArray(items)) return Math.max(items.length - spare, 0);
  return cursor.invalid(`Cannot go through ${list.node}: it is not an array`);
}

/** Derived lists of structs, whose other members a later array may supply. */
const unfinished = /* @__PURE__ */ new WeakSet<unknown[]>();

/** One encoding of the array. If the list is derived, this builds it. */
export class Walk {
  #plan: Plan;
  #items: unknown[];
  #defaults: unknown[] | undefined;
  /** The derived field that waits for the list. */
  #vacancy: Deferred | undefined;
  /** Whether what the items lack may be supplied. */
  #isOpen: boolean;

  private constructor(plan: Plan, items: unknown[], vacancy?: Deferred) {
    this.#plan = plan;
    this.#items = items;
    this.#vacancy = vacancy;
    this.#isOpen = vacancy !== undefined || unfinished.has(items);
    if (Array.isArray(vacancy?.otherwise)) this.#defaults = vacancy.otherwise;
  }

  static start(w: Writer, plan: Plan, length: number): Walk | Fail {
    const { list } = plan;
    const vacancy = list.vacancy?.(w);
    if (vacancy) return new Walk(plan, [], vacancy);
    const items = list.get(w);
    if (items === FAIL) return FAIL;
    const count = countOf(w, plan, items);
    if (count === FAIL) return FAIL;
    if (count === length) return new Walk(plan, items as unknown[]);
    return w.invalid(
      `Cannot encode ${length} elements: ${list.node} calls for ${count}`,
    );
  }

  /** What the element at `index` sees in a slot. */
  open(index: number, slot: Slot): Deferred {
    const value = valueAt(this.#items, index, slot);
    if (value === undefined && this.#isOpen) {
      return new Deferred(0, this.#defaultAt(index, slot));
    }
    const known = new Deferred(0);
    known.value = value;
    return known;
  }

  #defaultAt(index: number, slot: Slot): unknown {
    const value = this.#defaults && valueAt(this.#defaults, index, slot);
    // Differences alone leave the first of a table of offsets open.
    const isOrigin = this.#plan.spare > 0 && index + slot.ahead === 0;
    return value === undefined && isOrigin ? 0 : value;
  }

  /** Takes what the element at `index` has left in a slot. Whole items come first. */
  close(w: Writer, index: number, slot: Slot, value: unknown): Fail | void {
    if (!this.#isOpen || value === FAIL) return;
    const { ahead, member } = slot;
    const items = this.#items;
    if (member === undefined) {
      items[index + ahead] = value;
      return;
    }
    const held = valueAt(items, index, slot);
    if (held !== undefined) return agree(w, member, held, value);
    // A copy, since the item may be the user's own.
    items[index + ahead] = { ...items[index + ahead]!, [member]: value };
  }

  /** Supplies the list, if it is derived. */
  finish(w: Writer, length: number): Fail | void {
    if (!this.#vacancy) return;
    const { list, slots, spare } = this.#plan;
    const items = this.#items;
    for (let i = 0; i < length + spare; i++) {
      if (items[i] !== undefined) continue;
      items[i] = this.#defaultAt(i, slots[0]);
      if (items[i] !== undefined) continue;
      if (w.isDraft) items[i] = 0;
      else {
        return w.invalid(
          `Cannot derive item ${i} of ${list.node}: no element supplies it`,
        );
      }
    }
    // Members come after the whole items.
    if (slots.length > 1 + spare) unfinished.add(items);
    this.#vacancy.value = items;
  }
}
