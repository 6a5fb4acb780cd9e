import {
  Deferred,
  isInherited,
  type Layout,
  ownValue,
  settle,
} from "../products/_product.ts";
import type { Generator, Shape } from "./generator.ts";

export function productShape({ form, fields, groups, guard }: Layout): Shape {
  const keyOf = (g: Generator, key: unknown) =>
    key === undefined ? undefined : g.constant(key);

  return {
    read(g) {
      const values: string[] = [];
      const kept: string[] = [];
      if (groups) g.scopes.push({ groups, values });
      for (const { key, node, isKept } of fields) {
        const name = keyOf(g, key);
        const value = g.at(name, () => g.read(node));
        values.push(value);
        // Only as a computed key is `__proto__` an ordinary name.
        const label = isInherited(key) ? `[${name}]:` : `${name}:`;
        if (isKept) kept.push(form === "struct" ? label + value : value);
      }
      if (groups) g.scopes.pop();
      if (form === "only") return kept[0] ?? "undefined";
      return g.define(form === "struct" ? `{${kept}}` : `[${kept}]`);
    },

    write(g, whole) {
      const size = fields.filter((field) => field.isKept).length;
      const isValid = form === "only" ? "true" : g.define(
        form === "tuple"
          ? `Array.isArray(${whole})&&${whole}.length===${size}`
          : `typeof ${whole}=="object"&&${whole}!==null`,
      );
      // The guard joins the run, so the loads that come before it need a stand-in.
      const source = g.define(`${isValid}?${whole}:[]`);
      g.flat(guard, {
        bits: 0,
        accepts: () => isValid,
      }, whole);
      const values = groups && g.define("[]");
      if (groups) {
        g.line(
          `c.scope={groups:${
            g.constant(groups)
          },values:${values},parent:c.scope}`,
        );
      }
      let kept = 0;
      fields.forEach(({ key, node, isKept, isDeferred, derive }, index) => {
        const name = keyOf(g, key);
        g.at(name, () => {
          const value = derive ? g.call(derive, whole) : g.define(
            isDeferred
              ? `new ${g.constant(Deferred)}(${g.here()})`
              : !isKept
              ? "undefined"
              : form === "only"
              ? whole
              : isInherited(key)
              ? `${g.constant(ownValue)}(${whole},${name})`
              : `${source}[${form === "tuple" ? kept++ : name}]`,
          );
          if (isDeferred) g.check(`c.reserve(${node.min})<0`);
          else g.write(node, value);
          if (groups) g.define(`${values}[${index}]=${value}`);
        });
      });
      if (!groups) return;
      g.check(`${g.constant(settle)}(c,${g.constant(fields)},${values})`);
      g.line("c.scope=c.scope.parent");
    },
  };
}
