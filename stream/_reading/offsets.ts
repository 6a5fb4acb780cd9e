// Lets codecs follow offsets through a source that can seek.

import {
  type Node,
  PagedInput,
  type PageStore,
  UNFETCHED,
} from "../../codec/_internal.ts";
import { recordLimitOf } from "../_decoding/input.ts";
import { RangedFeed } from "./ranged_feed.ts";
import type { Session } from "./session.ts";
import type { BinaryReaderOptions } from "./types.ts";

export function pagedInputOf(
  session: Session,
  options: BinaryReaderOptions,
): PagedInput | undefined {
  const { feed } = session;
  if (!(feed instanceof RangedFeed)) return undefined;
  const { cache } = feed;
  const store: PageStore = {
    bits: feed.size,
    held: (offset) => cache.held(offset),
    load: (ranges) => session.wait(cache.load(ranges)),
    inTurn: (call) => session.inTurn(call),
  };
  return new PagedInput(store, { ...options }, recordLimitOf(options));
}

/** Reads `node` at the reader's position, with offsets that count from the start of the source. */
export function readPlaced<A>(
  session: Session,
  paged: PagedInput,
  node: Node<A>,
  isPeek: boolean,
): Promise<A> {
  const { input, feed } = session;

  function settle({ value, end }: { value: A; end: number }): A {
    if (!isPeek) feed.moveTo(end);
    return value;
  }

  if (session.isIdle) {
    const result = paged.now(paged.at(node, input.offset));
    if (result !== UNFETCHED) return Promise.resolve(settle(result));
  }
  return session.inTurn(async () =>
    settle(await paged.fetching(paged.at(node, input.offset)))
  );
}
