// The node behind `discriminated`.

import { show, showContent } from "../../bits/_internal.ts";
import { mapped, same } from "../_engine/convert.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Writer } from "../_engine/writer.ts";
import type { AnyCodec } from "../types.ts";
import { type Case, dispatch } from "./_dispatch.ts";
import { claimUnlessHarmless, isStarved, readsAs } from "./_read_back.ts";
import { finder, firstOf } from "./_tags.ts";

export interface Entry extends Omit<Case, "node"> {
  readonly codec: AnyCodec;
  readonly decode?: (value: never) => unknown;
  /** What `codec` is to write, or `undefined`. A fallback's is the tag and that. */
  readonly select: (value: never) => unknown;
  /** Whether `select` is a test, and the value is written as it is. */
  readonly isGuard?: boolean;
}

type Built = Entry & Case & { readonly body: Node };

export function discriminator(
  tagNode: Node,
  entries: readonly Entry[],
  bodyOf: (codec: AnyCodec) => Node,
): Node {
  const cases = entries.map((entry): Built => {
    const body = bodyOf(entry.codec);
    const { decode } = entry;
    const node = decode ? mapped(body, decode as never, same) : body;
    return { ...entry, body, node };
  });
  const find = finder(cases);

  /** Has the value refused unless `owner`, which reads its tag, gives it back. */
  function claimFrom(
    w: Writer,
    start: number,
    value: unknown,
    tag: unknown,
    owner: Built | undefined,
  ): Fail | undefined {
    const bits = w.pos - start;
    // A tag that is listed twice may be meant for a reader that knows only the second.
    const isListedTwice = owner !== undefined && !owner.matches &&
      isEqual(owner.tags?.[0], tag);
    return claimUnlessHarmless(w, start, (r) => {
      const isSame = readsAs(r, node, value, bits);
      if (isSame === FAIL && isStarved(r)) return FAIL;
      if (isSame === true || (isSame === FAIL && isListedTwice)) return;
      const why = owner ? "another case would decode it" : "no case decodes it";
      return `Cannot encode the tag ${showContent(tag)}: ${why}`;
    });
  }

  function writeCase(
    w: Writer,
    item: Built,
    selected: unknown,
    value: unknown,
  ): Fail | void {
    const [tag, content] = item.tags
      ? [firstOf(item.tags[0]), item.isGuard ? value : selected]
      : selected as [unknown, unknown];
    const owner = w.call(find, tag);
    if (owner === FAIL) return FAIL;
    if (owner !== item && !item.tags) {
      return w.invalid(() =>
        `Cannot encode the tag ${showContent(tag)} as unknown: a case has it`
      );
    }
    const start = w.pos;
    if (w.write(tagNode, tag)) return FAIL;
    if (w.write(item.body, content)) return FAIL;
    if (owner !== item) return claimFrom(w, start, value, tag, owner);
  }

  function refuse(w: Writer, value: unknown): Fail {
    return w.invalid(() => `Cannot find a case for ${show(value)}`);
  }

  // Generated source must not depend on what a user's `matches` answers.
  const isPlain = cases.every(({ matches }) => !matches);

  const node: Node = dispatch({
    name: "discriminated",
    tag: tagNode,
    cases,
    write(w, value) {
      for (const item of cases) {
        const selected = w.call(item.select, value as never);
        if (selected === FAIL) return FAIL;
        const isOwn = item.isGuard || !item.tags
          ? selected
          : selected !== undefined;
        if (isOwn) return writeCase(w, item, selected, value);
      }
      return refuse(w, value);
    },
    writeShape(g, value, self) {
      const label = g.name("selected");
      g.block(`${label}:`, () => {
        for (const item of cases) {
          const selected = g.call(item.select, value);
          const isOwn = item.isGuard || !item.tags
            ? selected
            : `${selected} !== undefined`;
          g.if(isOwn, () => {
            const tag = firstOf(item.tags?.[0]);
            if (isPlain && item.tags && find(tag) === item) {
              g.write(tagNode, g.pure("tag", g.constant(tag, "tag")));
              g.write(item.body, item.isGuard ? value : selected);
            } else {
              const args = `${g.constant(item, "item")}, ${selected}, ${value}`;
              const write = g.constant(writeCase, "writeCase");
              g.stepFor(self, `${write}(cursor, ${args})`);
            }
            g.statement(`break ${label}`);
          });
        }
        g.fail(`${g.constant(refuse, "refuse")}(cursor, ${value})`);
      });
    },
  });
  return node;
}
