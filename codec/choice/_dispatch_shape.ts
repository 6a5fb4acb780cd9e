// The fast path of a tag and the case that it selects.

import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import type { Case } from "./_dispatch.ts";
import {
  indexer,
  Interval,
  isFallback,
  labelsOf,
  type Tagged,
  unknownTag,
} from "./_tags.ts";

/** Up to this many cases that cannot be listed are tested one by one. */
const MAX_TESTED = 8;

/** A condition that `item` has `tag`, unless it takes a function to say. */
export function conditionOf(
  g: Generator,
  tag: string,
  { tags, matches }: Tagged,
): string | undefined {
  if (matches || !tags?.length) return undefined;
  const isPlain = (own: unknown) =>
    own instanceof Interval || labelsOf({ tags: [own] });
  if (!tags.every(isPlain)) return undefined;
  return tags.map((own) => {
    if (!(own instanceof Interval)) return `${tag} === ${g.constant(own)}`;
    const isInteger = typeof own.first === "bigint"
      ? `typeof ${tag} === "bigint"`
      : `Number.isInteger(${tag})`;
    const [first, last] = [g.constant(own.first), g.constant(own.last)];
    return `(${isInteger} && ${first} <= ${tag} && ${tag} <= ${last})`;
  }).join(" || ");
}

/** Names the index of the case that has `tag`. */
function emitIndex(
  g: Generator,
  tag: string,
  cases: readonly Tagged[],
): string {
  if (cases.length > MAX_TESTED) return g.call(indexer(cases), tag);
  const conditions = cases.map((item) =>
    isFallback(item) ? "false" : conditionOf(g, tag, item)
  );
  if (conditions.includes(undefined)) return g.call(indexer(cases), tag);
  const tests = conditions.map((test, index) => `${test} ? ${index} : `);
  return g.const("index", `${tests.join("")}-1`);
}

/** Emits `emit` for the case that has `tag`, and `otherwise` for a tag with no case. */
export function switchOnTag<C extends Tagged>(
  g: Generator,
  tag: string,
  cases: readonly C[],
  emit: (item: C) => void,
  otherwise: () => void = () => failOnTag(g, tag),
): void {
  const labels = cases.map(labelsOf);
  const isListed = labels.every((list) => list !== undefined);
  const branches = cases.map((item, index) => ({
    labels: isListed
      ? labels[index]!.map((label) => g.constant(label, "tag"))
      : isFallback(item)
      ? []
      : [`${index}`],
    body: () => emit(item),
  }));
  const subject = isListed ? tag : emitIndex(g, tag, cases);
  const fallback = cases.find(isFallback);
  g.switch(subject, branches, fallback ? () => emit(fallback) : otherwise);
}

export function failOnTag(g: Generator, tag: string): void {
  g.fail(`cursor.raise(${g.constant(unknownTag, "unknownTag")}(${tag}))`);
}

export function dispatchRead(
  tagNode: Node,
  key: string | undefined,
  cases: readonly Case[],
): Shape["read"] {
  return (g) => {
    const name = key === undefined ? undefined : g.constant(key);
    const tag = g.at(name, () => g.read(tagNode));
    const result = g.let("chosen");
    switchOnTag(g, tag, cases, ({ node, groups, attach }) => {
      if (groups) g.scopes.push({ groups, values: [tag] });
      const value = g.read(node);
      if (groups) g.scopes.pop();
      g.assign(result, attach ? g.call(attach, `[${tag}, ${value}]`) : value);
    });
    return result;
  };
}

/** Writes the cases inline, and leaves it to the closure to refuse a name or a tag. */
export function unionWrite(
  key: string,
  tagNode: Node,
  cases: ReadonlyMap<string, Case>,
): Shape["write"] {
  return (g, value, node) => {
    const refuse = () => g.writeByClosure(node, value);

    function writeCase(item: Case, tag: string): void {
      g.write(tagNode, tag);
      g.write(item.node, value);
    }

    const indexOf = indexer([...cases.values()]);
    const branches = [...cases].map(([name, item], index) => ({
      labels: [g.constant(name)],
      body() {
        if (!item.attach) {
          writeCase(item, g.pure("tag", g.constant(item.tags![0], "tag")));
          return;
        }
        const tag = g.const("tag", `${value}.tag`);
        const isOwn = conditionOf(g, tag, item) ??
          `${g.call(indexOf, tag)} === ${index}`;
        g.if(isOwn, () => writeCase(item, tag), refuse);
      },
    }));
    g.switch(`${value}?.[${g.constant(key)}]`, branches, refuse);
  };
}
