// The sections and symbols of a little-endian ELF64 file, with their names. It only reads.

import * as c from "@x/bits/codec";

const { uint8, uint16L, uint32L } = c;
const offset = c.asNumber(c.uint64L);

const SECTION_BYTES = 64;

const sectionType = c.mappedEnum(uint32L, {
  NULL: 0,
  PROGBITS: 1,
  SYMTAB: 2,
  STRTAB: 3,
  RELA: 4,
  NOBITS: 8,
  DYNSYM: 11,
}, { keepUnknown: true });

/** Where the content of a section starts, from the section's header. */
const contentOffset = c.ignore(24 * 8).dropLeft(offset);

/** An index into the string table that starts at `table`. */
const nameIn = (table: c.Ref<number>) =>
  c.pointer(uint32L, c.cstring, { base: table });

const symbolOf = (names: c.Ref<number>) =>
  c.struct({
    name: nameIn(names),
    binding: c.mappedEnum(c.uint(4), { LOCAL: 0, GLOBAL: 1, WEAK: 2 }, {
      keepUnknown: true,
    }),
    type: c.mappedEnum(c.uint(4), {
      NOTYPE: 0,
      OBJECT: 1,
      FUNC: 2,
      SECTION: 3,
      FILE: 4,
      TLS: 6,
    }, { keepUnknown: true }),
    visibility: uint8,
    section: uint16L,
    value: c.uint64L,
    size: offset,
  });

function sectionOf(sections: c.Ref<number>, names: c.Ref<number>) {
  return c.struct({
    name: nameIn(names),
    type: sectionType,
    flags: c.uint64L,
    address: c.uint64L,
    offset,
    size: offset,
    link: uint32L,
    info: uint32L,
    alignment: offset,
    entrySize: offset,
  }).append(({ type, offset, size, link }) => ({
    symbols: c.conditional(
      type.map((type) => type === "SYMTAB" || type === "DYNSYM"),
      c.struct({
        names: c.derived(
          c.pointer(link.times(SECTION_BYTES), contentOffset, {
            base: sections,
          }),
        ),
      }).append(({ names }) => ({
        symbols: c.pointer(
          offset,
          c.variableSizeBytes(size, c.array(symbolOf(names))),
        ),
      })).unwrap(),
    ),
  }));
}

export const elf = c.struct({
  magic: c.constant(c.latin1, "\x7fELF"),
  is64Bit: c.constant(2),
  isLittleEndian: c.constant(1),
  identification: c.ignore(10 * 8),
  type: uint16L,
  machine: uint16L,
  version: uint32L,
  entry: c.uint64L,
  segmentsAt: offset,
  sectionsAt: offset,
  flags: uint32L,
  headerSize: uint16L,
  segmentSize: uint16L,
  segmentCount: uint16L,
  sectionSize: c.constant(uint16L, SECTION_BYTES),
  sectionCount: uint16L,
  namesIndex: uint16L,
}).append(({ sectionsAt, namesIndex }) => ({
  names: c.derived(
    c.pointer(namesIndex.times(SECTION_BYTES), contentOffset, {
      base: sectionsAt,
    }),
  ),
})).append(({ sectionsAt, sectionCount, names }) => ({
  sections: c.pointer(
    sectionsAt,
    c.arrayOfN(sectionCount, sectionOf(sectionsAt, names)),
  ),
}));
