// Reads a transport stream to its end, through any damage, and totals what it holds.

import { type ByteVector, CodecError, type Skipped } from "@x/bits";
import { NULL_PID, type Packet } from "../formats/mpegts.ts";
import { findLayout, plain } from "./layout.ts";
import { Programs } from "./programs.ts";
import { SectionAssembler } from "./sections.ts";

export interface PidTotals {
  packets: number;
  /** How many packets carry a PCR. */
  pcrs: number;
  /** How often the continuity counter shows that packets were lost. */
  gaps: number;
}

interface PidState extends PidTotals {
  counter?: number;
  /** The last payload, which tells a duplicate from a counter that is stuck. */
  payload?: ByteVector;
  readonly assembler: SectionAssembler;
}

/** So many packets in a row are no accident, however much else there is. */
const SURE_RUN = 16;

export class Survey {
  readonly programs = new Programs();
  packets = 0;
  skippedBytes = 0;
  #packetBytes = plain.bytes;
  #longestRun = 0;
  #pids = new Map<number, PidState>();
  #onWarning: (message: string) => void;

  /** `onWarning` hears of each piece of damage that reading gets past. */
  constructor(onWarning: (message: string) => void) {
    this.#onWarning = onWarning;
  }

  pids(): [pid: number, totals: PidTotals][] {
    return [...this.#pids].sort(([a], [b]) => a - b);
  }

  /**
   * Rejects if the input is no transport stream, or does not end with a packet.
   * The totals stand even so.
   */
  async read(source: ReadableStream<Uint8Array>): Promise<void> {
    const { layout, input } = await findLayout(source);
    this.#packetBytes = layout.bytes;
    const batches = ReadableStream.from(input)
      .pipeThrough(layout.packets.toChunkStream());
    // Whether it is a warning or the final error depends on what comes next.
    let damage: Skipped | undefined;
    let run = 0;
    for await (const batch of batches) {
      for (const { kind, value } of batch) {
        if (kind === "left") {
          damage = value;
          run = 0;
          continue;
        }
        if (damage) this.#onWarning(this.#skip(damage));
        damage = undefined;
        this.#add(value);
        this.packets++;
        this.#longestRun = Math.max(this.#longestRun, ++run);
      }
    }
    if (damage) throw new Error(this.#skip(damage, this.#verdictOn(damage)));
    if (!this.packets) throw new Error("byte 0: the input is empty");
    if (!this.#isStream()) {
      throw new Error(
        "byte 0: not a transport stream: too little of it is packets",
      );
    }
  }

  /** Whether the packets are more than chance would give in some other file. */
  #isStream(): boolean {
    if (!this.skippedBytes) return this.packets > 0;
    const isMostlyPackets =
      this.packets * this.#packetBytes >= this.skippedBytes;
    return this.#longestRun >= (isMostlyPackets ? 2 : SURE_RUN);
  }

  #verdictOn({ error, bitLength }: Skipped): string {
    const isCut = error.kind === "insufficient-bits" &&
      bitLength < this.#packetBytes * 8;
    if (isCut) return "the input ends inside a packet";
    return this.#isStream() ? "no packet follows" : "not a transport stream";
  }

  #skip({ bitOffset, bitLength, error }: Skipped, verdict?: string): string {
    this.skippedBytes += bitLength / 8;
    const why = verdict ?? error.reason;
    return `byte ${bitOffset / 8}: skipped ${bitLength / 8} bytes: ${why}`;
  }

  #warn(pid: number, message: string): void {
    const offset = this.packets * this.#packetBytes + this.skippedBytes;
    this.#onWarning(`byte ${offset}: PID ${pid}: ${message}`);
  }

  #stateOf(pid: number): PidState {
    let state = this.#pids.get(pid);
    if (!state) {
      const assembler = new SectionAssembler((text) => this.#warn(pid, text));
      this.#pids.set(pid, state = { packets: 0, pcrs: 0, gaps: 0, assembler });
    }
    return state;
  }

  #add(packet: Packet): void {
    const { pid, payload, adaptationField, continuityCounter } = packet;
    const state = this.#stateOf(pid);
    state.packets++;
    if (packet.transportError) {
      return this.#warn(pid, "the packet is marked as damaged");
    }
    if (adaptationField?.pcr) state.pcrs++;
    if (adaptationField?.discontinuity) state.counter = undefined;
    if (!payload || pid === NULL_PID) return;

    const last = state.counter ?? continuityCounter - 1;
    const step = (continuityCounter - last) & 15;
    state.counter = continuityCounter;
    // A packet may be sent twice. The same counter on new content is a gap.
    if (step === 0 && state.payload?.equals(payload)) return;
    state.payload = payload.copy();
    if (step !== 1) {
      state.gaps++;
      state.assembler.abandon();
    }

    if (packet.scrambling || !this.programs.hasTablesOn(pid)) return;
    const sections = state.assembler.push(payload, packet.payloadUnitStart);
    for (const section of sections) {
      try {
        this.programs.add(pid, section);
      } catch (error) {
        if (!(error instanceof CodecError)) throw error;
        this.#warn(pid, `dropped a section: ${error.reason}`);
      }
    }
  }
}
