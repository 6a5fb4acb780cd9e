import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "./generator.ts";

/** The checks that the closures make, so that both paths give the same faults. */
export interface ArrayChecks {
  stopOf: unknown;
  notArray: unknown;
  countEmpty: unknown;
}

export function checkCount(g: Generator, count: string): void {
  g.line(
    `if(!(typeof ${count}=="number"&&${count}>>>0===${count})&&c.checkCount(${count}))${g.fail()}`,
  );
}

/** Without `count`, the array runs to the end of the input, and no element is empty. */
export function arrayShape(
  count: Node | undefined,
  element: Node,
  checks: ArrayChecks,
): Shape {
  const { min, max } = element;

  return {
    read(g) {
      const [values, index, bound] = [g.name(), g.name(), g.name()];
      if (count) {
        const size = g.read(count);
        checkCount(g, size);
        // Room is made ahead only for a few elements, or for ones known to be there.
        const most = min && min === max ? 2 ** 24 : 32;
        g.line(
          `var ${bound}=${size},${values};if(p+${bound}*${min}>end){` +
            `c.pos=p;if(c.wait(${bound}*${min}))${g.fail()};${values}=[]}` +
            `else ${values}=${bound}>${most}?[]:new Array(${bound})`,
        );
      } else {
        g.check("c.wait(Infinity)");
        const size = `Math.floor((end-p)/${min})`;
        const isKnown = min && min === max;
        g.line(
          `var ${bound}=${g.constant(checks.stopOf)}(c,${min}),` +
            `${values}=${
              isKnown ? `new Array(Math.min(${size},${2 ** 24}))` : "[]"
            }`,
        );
      }
      const condition = `${count ? index : "p"}<${bound}`;
      const start = g.name();
      g.line(`for(var ${index}=0;${condition};${index}++){var ${start}=p`);
      g.at(index, () => {
        g.line(`${values}[${index}]=${g.read(element)}`);
        if (!min) {
          g.line(
            `if(p===${start}&&${g.constant(checks.countEmpty)}(c))${g.fail()}`,
          );
        }
      });
      g.line("}");
      // Elements may take more bits than they are written in.
      if (!count) {
        g.line(`if(${values}.length>${index})${values}.length=${index}`);
      }
      return values;
    },

    write(g, values) {
      const [index, size] = [g.name(), g.name()];
      const refusal = `${g.constant(checks.notArray)}(c,${values})`;
      g.line(
        `if(!Array.isArray(${values}))${
          g.fail(refusal)
        };var ${size}=${values}.length`,
      );
      if (count) g.write(count, size);
      // Growing once here keeps it out of the loop. A sparse array may claim any length.
      g.line(
        `c.grow(p+Math.min(${size},${2 ** 24})*${
          Math.min(min, 512)
        });view=c.view;end=c.end`,
      );
      g.line(`for(var ${index}=0;${index}<${size};${index}++){`);
      g.at(index, () => g.write(element, g.define(`${values}[${index}]`)));
      g.line("}");
    },
  };
}
