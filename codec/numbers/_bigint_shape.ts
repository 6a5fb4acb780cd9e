// The fast path of bigints of a fixed width. Other than 64 bits, they go by words.

import type { Generator, Shape } from "../_specialise/generator.ts";
import { type Flat, flatShape, type Piece } from "../_specialise/run.ts";
import { integerLoad, integerPieces } from "./_integer_shape.ts";
import { joined, joinedSigned, wordOf } from "./_words.ts";

const MAX_BITS = 256;

/** Where each word stands, the lowest first. */
function wordsOf(
  bits: number,
  isLittle: boolean,
): { offset: number; width: number }[] {
  return Array.from({ length: Math.ceil(bits / 32) }, (_, i) => {
    const width = Math.min(bits - i * 32, 32);
    return { offset: isLittle ? i * 32 : bits - i * 32 - width, width };
  });
}

export function bigintShape(
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
  isNamed: boolean,
): Shape | undefined {
  if (bits > MAX_BITS) return undefined;
  const clamp = isSigned ? "BigInt.asIntN" : "BigInt.asUintN";
  const flat: Flat = {
    bits,
    accepts: (value) =>
      `typeof ${value} === "bigint" && ${clamp}(${bits}, ${value}) === ${value}`,
  };
  if (bits === 64) {
    return flatShape({
      ...flat,
      isAligned: true,
      type: isSigned ? "BigInt64" : "BigUint64",
      isLittle,
      lsb: isNamed ? "bytes" : undefined,
    });
  }
  const words = wordsOf(bits, isLittle);

  function loader(g: Generator): Flat["load"] {
    const join = g.constant(joined, "joined");
    const joinTop = isSigned ? g.constant(joinedSigned, "joinedSigned") : join;
    return (piece) => {
      const loads = words.map(({ offset, width }, i) => {
        const inWord = (start: number, size: number) =>
          piece(offset + start, size);
        const isTop = i === words.length - 1;
        return `(${integerLoad(inWord, width, isSigned && isTop, isLittle)})`;
      });
      if (loads.length % 2 === 1) {
        loads.push(isSigned ? `${loads.at(-1)} >> 31` : "0");
      }
      const terms = [];
      for (let i = 0; i < loads.length; i += 2) {
        const name = i + 2 === loads.length ? joinTop : join;
        const pair = `${name}(${loads[i + 1]}, ${loads[i]})`;
        terms.push(i === 0 ? pair : `(${pair} << ${i * 32}n)`);
      }
      return terms.join(" | ");
    };
  }

  function piecesOf(g: Generator, value: string): Piece[] {
    // The words are taken before the run checks the value.
    let rest = g.pure("rest", `typeof ${value} === "bigint" ? ${value} : 0n`);
    return words.flatMap(({ offset, width }, i) => {
      if (i > 0 && i % 2 === 0) rest = g.pure("rest", `${rest} >> 64n`);
      const take = g.constant(wordOf, "wordOf");
      const word = g.pure("word", `${take}(${rest}, ${i % 2})`);
      return integerPieces(word, width, isLittle)
        .map(([start, size, bits]): Piece => [offset + start, size, bits]);
    });
  }

  return {
    read: (g, node) => g.flat(node, { ...flat, load: loader(g) }),
    write(g, value, node) {
      const pieces = piecesOf(g, value);
      g.flat(node, { ...flat, store: () => pieces }, value);
    },
  };
}
