// Puts together the sections that the packets of one PID carry.

import { ByteVector } from "@x/bits";
import { rawSection, sectionStart } from "../formats/mpegts.ts";

const STUFFING = 0xff;

export class SectionAssembler {
  #warn: (message: string) => void;
  /** The start of a section that goes on in a later packet. */
  #partial = ByteVector.empty;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  /** The sections that `payload` completes. Their CRCs are not checked yet. */
  *push(payload: ByteVector, isUnitStart: boolean): Generator<ByteVector> {
    if (!isUnitStart) return yield* this.#extend(payload);
    const start = sectionStart.tryDecode(payload);
    if (!start.ok) {
      this.#warn("the pointer field points past the packet");
      return this.abandon();
    }
    yield* this.#extend(start.value.endOfPrevious);
    this.abandon();

    let rest = start.value.sections;
    while (!rest.isEmpty && rest.get(0) !== STUFFING) {
      this.#partial = rest;
      const section = this.#take();
      if (!section) return;
      yield section;
      rest = rest.drop(section.size);
    }
  }

  /** Drops a section whose end will not come. */
  abandon(): void {
    const { size } = this.#partial;
    if (size) this.#warn(`dropped an unfinished section of ${size} bytes`);
    this.#partial = ByteVector.empty;
  }

  // A section starts only where a pointer field allows, so what follows this one is stuffing.
  *#extend(bytes: ByteVector): Generator<ByteVector> {
    if (this.#partial.isEmpty) return;
    this.#partial = this.#partial.concat(bytes);
    const section = this.#take();
    if (section) yield section;
  }

  #take(): ByteVector | undefined {
    const result = rawSection.tryDecodePrefix(this.#partial);
    // The copies let go of the input's chunks, of which each PID could hold many.
    this.#partial = result.ok ? ByteVector.empty : this.#partial.copy();
    return result.ok ? result.value.toByteVector().copy() : undefined;
  }
}
