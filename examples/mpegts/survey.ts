// Reads a transport stream to its end, through any damage, and totals what it holds.

import {
  type ByteVector,
  CodecError,
  type Skipped,
  StreamDecoder,
} from "@x/bits";
import {
  NULL_PID,
  type Packet,
  packet,
  PACKET_BYTES,
  syncByte,
} from "../formats/mpegts.ts";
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
  /** The last payload, on a PID that carries tables. */
  payload?: ByteVector;
  readonly assembler: SectionAssembler;
}

// One byte in 256 looks like a sync byte, so two more packets must follow a find.
const packets = StreamDecoder.resync(packet, { sync: syncByte, confirm: 2 });

export class Survey {
  readonly programs = new Programs();
  packets = 0;
  skippedBytes = 0;
  #pids = new Map<number, PidState>();
  #onWarning: (message: string) => void;

  /** `onWarning` hears of each piece of damage that reading gets past. */
  constructor(onWarning: (message: string) => void) {
    this.#onWarning = onWarning;
  }

  pids(): [pid: number, totals: PidTotals][] {
    return [...this.#pids].sort(([a], [b]) => a - b);
  }

  /** Rejects if the input does not end with a packet. The totals stand even so. */
  async read(input: ReadableStream<Uint8Array>): Promise<void> {
    // Whether it is a warning or the final error depends on what comes next.
    let damage: Skipped | undefined;
    for await (const batch of input.pipeThrough(packets.toChunkStream())) {
      for (const { kind, value } of batch) {
        if (kind === "left") {
          damage = value;
          continue;
        }
        if (damage) this.#onWarning(this.#skip(damage));
        damage = undefined;
        this.#add(value);
        this.packets++;
      }
    }
    if (!damage && this.packets) return;
    if (!damage) throw new Error("byte 0: the input is empty");
    const isCut = damage.error.kind === "insufficient-bits" &&
      damage.bitLength < PACKET_BYTES * 8;
    const verdict = isCut
      ? "the input ends inside a packet"
      : this.packets
      ? "no packet follows"
      : "not a transport stream";
    throw new Error(this.#skip(damage, verdict));
  }

  #skip({ bitOffset, bitLength, error }: Skipped, verdict?: string): string {
    this.skippedBytes += bitLength / 8;
    const why = verdict ?? error.reason;
    return `byte ${bitOffset / 8}: skipped ${bitLength / 8} bytes: ${why}`;
  }

  #warn(pid: number, message: string): void {
    const offset = this.packets * PACKET_BYTES + this.skippedBytes;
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
    // A packet may be sent twice. Joined files can repeat a counter with new content.
    if (step === 0 && (state.payload?.equals(payload) ?? true)) return;
    if (step !== 1) {
      state.gaps++;
      state.assembler.abandon();
    }

    if (packet.scrambling || !this.programs.hasTablesOn(pid)) return;
    state.payload = payload.copy();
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
