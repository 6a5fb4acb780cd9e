// Builds our codec for an expression in scodec_cases.json.
//
// An expression is a scodec name and its arguments. Each form is mapped to the
// file's own representation of values, so results compare as they stand.

// deno-lint-ignore-file no-explicit-any
import { BitVector, ByteVector, crc32, crc32c } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";

type Any = c.Codec<any>;
const all = c as any;

/** Bits are written as `length:hex`. */
export function parseBits(text: string) {
  const [size, hex] = text.split(":");
  return BitVector.fromHex(hex).take(Number(size));
}

export function formatBits(bits: BitVector) {
  return `${bits.size}:${bits.toByteVector().toHex()}`;
}

const decimal = (codec: Any) => codec.xmap(String, BigInt);
const nullable = (codec: Any) =>
  codec.xmap((x) => x ?? null, (x) => x ?? undefined);
const asBits = (codec: Any) => codec.xmap(formatBits, parseBits);
const sides = (codec: Any) =>
  codec.xmap(({ kind, value }) => ({ [kind]: value }), (side: any) => {
    const [[kind, value]] = Object.entries(side);
    return { kind, value };
  });
const float = (codec: Any) =>
  codec.xmap(
    (x) => Object.is(x, -0) ? "-0" : Number.isFinite(x) ? x : `${x}`,
    Number,
  );
const size = (sizePadding = 0) => ({ sizePadding });
const encodings: any = {
  "ISO-8859-1": c.latin1,
  "UTF-16BE": c.utf16,
  "UTF-16LE": c.utf16L,
};

function substitute(template: any, value: unknown): any {
  if (template === "$") return value;
  return Array.isArray(template)
    ? template.map((part) => substitute(part, value))
    : template;
}

function checksum(name: string) {
  // scodec's CRCs run over the exact bits, where our presets pad to a byte.
  const compute = { crc32, crc32c }[name];
  return compute ? { codec: c.uint32, compute } : all.checksums[name];
}

function discriminated(
  tag: any,
  cases: [unknown, unknown][],
  framing?: unknown,
) {
  const codec = cases.reduce(
    (codec, [own, body], index) =>
      codec.case(
        own,
        build(body),
        (value) => ({ case: index, value }),
        (item) => item.case === index ? item.value : undefined,
      ),
    c.discriminated<any, unknown>(build(tag)),
  );
  return framing
    ? codec.framing((body) => build(substitute(framing, body)))
    : codec;
}

const forms: Record<string, (...args: any[]) => Any> = {
  float: () => float(c.float32),
  floatL: () => float(c.float32L),
  double: () => float(c.float64),
  doubleL: () => float(c.float64L),
  bool: (bits = 1) => c.boolOf(bits),
  bits: (count) => asBits(c.bits(count)),
  notBits: () => asBits(c.bits().xmap((x) => x.not(), (x) => x.not())),
  bytes: (count) =>
    c.bytes(count).xmap((x) => x.toHex(), (x) => ByteVector.fromHex(x)),
  constant: (bits) => nullable(c.constant(parseBits(bits))),
  constantLenient: (bits) => nullable(c.constantLenient(parseBits(bits))),
  ignore: (bits) => nullable(c.ignore(bits)),
  unit: (x, value) => nullable(build(x).unit(value)),
  provide: (value) => c.provide(value),
  fail: () => c.fail<any>("no"),
  nulTerminatedString: () => c.cstring,
  cstring: () => c.nulTerminatedString({ encoding: "ascii" }),
  string: (charset) => encodings[charset],
  string32: (charset) => c.variableSizeBytes(c.int32, encodings[charset]),
  string32L: (charset) => c.variableSizeBytes(c.int32L, encodings[charset]),
  utf8_32: () => c.string(c.int32),
  utf8_32L: () => c.string(c.int32L),
  ascii32: () => c.string(c.int32, { encoding: "ascii" }),
  ascii32L: () => c.string(c.int32L, { encoding: "ascii" }),
  tuple: (...xs) => c.tuple(...xs.map(build)),
  dropLeft: (unit, x) => build(unit).dropLeft(build(x)),
  dropRight: (x, unit) => build(x).dropRight(build(unit)),
  complete: (x) => build(x).complete(),
  lazily: (x) => c.lazily(() => build(x)),
  peek: (x) => c.peek(build(x)),
  byteAligned: (x) => c.byteAligned(build(x)),
  flatZip: (x, template) =>
    build(x).flatZip((value) => build(substitute(template, value))),
  consume: (count, x) =>
    build(count).consume((n) => c.arrayOfN(n, build(x)), (xs) => xs.length),
  constrainedVariableSizeBytes: (n, x, ...range) =>
    c.variableSizeBytes(build(n), build(x), {
      max: range.pop(),
      min: range.pop(),
    }),
  variableSizeDelimited: (unit, x, stepBits) =>
    c.variableSizeDelimited(build(unit).encodeBits(null), build(x), {
      stepBits,
    }),
  list: (x) => c.array(build(x)),
  vector: (x) => c.array(build(x)),
  listOfN: (count, x) => c.arrayOfN(build(count), build(x)),
  vectorOfN: (count, x) => c.arrayOfN(build(count), build(x)),
  listDelimited: (bits, x) => c.arrayDelimited(parseBits(bits), build(x)),
  listMultiplexed: (bits, n, x) =>
    c.arrayMultiplexed(
      (a, b) => a.concat(parseBits(bits)).concat(b),
      (rest) => [rest.take(n), rest.drop(n + parseBits(bits).size)],
      build(x),
    ),
  conditional: (flag, x) => nullable(c.conditional(flag, build(x))),
  optional: (guard, x) => nullable(c.optional(build(guard), build(x))),
  withDefault: (x, y) =>
    c.withDefault(build(x).xmap((v) => v ?? undefined, (v) => v), build(y)),
  withDefaultValue: (x, value) => forms.withDefault(x, ["provide", value]),
  recover: (unit) => c.recover(build(unit)),
  lookahead: (unit) => c.lookahead(build(unit)),
  choice: (...xs) => c.choice(...xs.map(build)),
  either: (guard, l, r) => sides(c.either(build(guard), build(l), build(r))),
  fallback: (l, r) => sides(c.fallback(build(l), build(r))),
  filtered: (x, filter) =>
    c.filtered(build(x), build(filter).xmap(parseBits, formatBits)),
  mappedEnum: (tag, pairs) => c.mappedEnum(build(tag), pairs as [any, any][]),
  endiannessDependent: (big, little, order) =>
    c.endiannessDependent(order === "little", build(big), build(little)),
  discriminated,
  discriminatorFallback: (l, [, tag, cases, framing]) => {
    // scodec's left side reads from the tag on, so the tag is only peeked at first.
    const known = discriminated(tag, cases, framing);
    const isKnown = c.peek(build(tag)).xmap(
      (found) => cases.some(([own]: any) => own === found),
      () => 0,
    );
    return sides(c.either(isKnown, build(l), known));
  },
  checksumAppend: (x, sum, validate = true) =>
    validate ? c.checksummed(build(x), checksum(sum)) : c.fuse(
      c.checksummed(build(x), checksum(sum)),
      build(x).dropRight(checksum(sum).codec.unit(0)),
    ),
  checksumPrepend: (x, sum) =>
    c.checksummed(build(x), checksum(sum), { position: "before" }),
  checksummed: (x, sum, [, range]) => {
    if (range[0] === "peekVariableSizeBytes") {
      return c.checksummed(build(x), checksum(sum));
    }
    const { codec, compute } = checksum(sum);
    return c.checksummed(c.variableSizeBytes(c.uint8, build(x)), {
      codec,
      compute: (bits) => compute(bits.drop(8)),
    });
  },
};

for (const order of ["", "L"]) {
  for (const sign of ["", "u"]) {
    const [small, big] = [
      all[`${sign}int${order}`],
      all[`${sign}bigint${order}`],
    ];
    for (const bits of [2, 4, 8]) {
      forms[`${sign}int${bits}${order}`] = () => small(bits);
    }
    forms[`${sign}int64${order}`] = () => decimal(all[`${sign}int64${order}`]);
    forms[`${sign}long${order}`] = (bits) =>
      bits > 53 ? decimal(big(bits)) : small(bits);
    forms[`${sign}bigint${order}`] = (bits) => decimal(big(bits));
  }
  for (const name of ["vlong", "zlong"]) {
    forms[name + order] = () => decimal(all[name + order]);
  }
}
for (const name of ["pbcd", "lpbcd"]) {
  forms[name] = (digits) => decimal(all[name](digits));
}
forms.vpbcd = () => decimal(c.vpbcd);
for (const unit of ["Bits", "Bytes"]) {
  const add = (name: string, form: (make: any, ...args: any[]) => Any) =>
    forms[name + unit] = (...args) => form(all[name + unit], ...args);
  add("fixedSize", (make, n, x) => make(n, build(x)));
  add("limitedSize", (make, n, x) => make(n, build(x)));
  add("paddedFixedSize", (make, n, x, pad) => make(n, build(x), build(pad)));
  add(
    "variableSize",
    (make, n, x, padding) => make(build(n), build(x), size(padding)),
  );
  add(
    "variableSizePrefixed",
    (make, n, prefix, x, padding) =>
      make(build(n), build(prefix), build(x), size(padding)),
  );
  add(
    "paddedVarAligned",
    (make, n, x, multiple) => make(build(n), build(x), multiple),
  );
  add(
    "peekVariableSize",
    (make, n, padding) => asBits(make(build(n), size(padding))),
  );
}

export function build(expression: any): Any {
  if (!Array.isArray(expression)) return expression;
  const [name, ...args] = expression;
  const form = forms[name] ?? all[name];
  return typeof form === "function" ? form(...args) : form;
}

function signer(name: string): c.Signer {
  const provider = {
    digest: async (_: string, data: Uint8Array<ArrayBuffer>) =>
      name === "crc32"
        ? c.uint32.encode(crc32(data)).buffer
        : name === "MD5"
        ? (await ByteVector.view(data).md5()).toUint8Array().buffer
        : crypto.subtle.digest(name, data),
  };
  return c.digestSigner<string>(name, { provider });
}

/** The forms that are asynchronous here. */
export function buildSealed(
  [name, ...args]: any,
): c.SealedCodec<any> | undefined {
  if (name === "zlib") return c.zlib(build(args[0]));
  if (name.endsWith("Signature")) {
    return all[name](build(args[0]), build(args[1]), signer(args[2]));
  }
}
