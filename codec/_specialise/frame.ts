import type { Node } from "../_engine/node.ts";
import { HARD } from "../_engine/reader.ts";
import { checkCount } from "./array.ts";
import type { Shape } from "./generator.ts";

/** `close` is the closure's own step that writes the size once the body is there. */
export function frameShape(
  size: Node,
  body: Node,
  unit: number,
  close: unknown,
): Shape {
  return {
    read(g) {
      const count = g.read(size);
      checkCount(g, count);
      const [bits, outer, edge] = [g.name(), g.name(), g.name()];
      g.line(
        `var ${bits}=${count}*${unit};` +
          `if(p+${bits}>end)${g.fail(`c.pos=p,c.short(${bits})`)}`,
      );
      if (body.span) {
        const value = g.define("0");
        g.check(`(${value}=${g.constant(body.span)}(c,${bits}))===FAIL`);
        return value;
      }
      g.line(
        `var ${outer}=end,${edge}=c.edge;c.end=end=p+${bits};c.edge=${HARD}`,
      );
      const value = g.read(body);
      g.line(`p=end;c.end=end=${outer};c.edge=${edge}`);
      return value;
    },

    write(g, value) {
      const start = g.name();
      g.line(
        `var ${start}=p;if((p+=${size.min})>end)c.grow(p),view=c.view,end=c.end`,
      );
      g.write(body, value);
      g.check(`${g.constant(close)}(c,${start})`);
    },
  };
}
