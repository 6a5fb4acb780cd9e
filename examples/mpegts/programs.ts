// Follows the PAT to the PMTs, and keeps the programs that are in force.

import type { ByteVector } from "@x/bits";
import {
  type Pat,
  pat,
  PAT_PID,
  PAT_TABLE_ID,
  type Pmt,
  pmt,
  PMT_TABLE_ID,
} from "../formats/mpegts.ts";

export interface Program {
  readonly number: number;
  readonly pmtPid: number;
  /** Absent until its PMT arrives. */
  map?: Pmt["program"];
}

export class Programs {
  /** The sections of the current PAT, by number. */
  #sections = new Map<number, Pat>();
  #programs = new Map<number, Program>();
  #pmtPids = new Set<number>();

  list(): Program[] {
    return [...this.#programs.values()].sort((a, b) => a.number - b.number);
  }

  hasTablesOn(pid: number): boolean {
    return pid === PAT_PID || this.#pmtPids.has(pid);
  }

  /** Passes over other tables, and throws a `CodecError` for a bad PAT or PMT. */
  add(pid: number, section: ByteVector): void {
    const tableId = section.get(0);
    if (pid === PAT_PID && tableId === PAT_TABLE_ID) {
      const table = pat.decode(section);
      if (table.isCurrent) this.#associate(table);
    } else if (tableId === PMT_TABLE_ID) {
      const table = pmt.decode(section);
      const program = this.#programs.get(table.id);
      if (table.isCurrent && program?.pmtPid === pid) {
        program.map = table.program;
      }
    }
  }

  #associate(section: Pat): void {
    const [held] = this.#sections.values();
    if (held?.version !== section.version || held.id !== section.id) {
      this.#sections.clear();
    }
    this.#sections.set(section.sectionNumber, section);

    const before = this.#programs;
    this.#programs = new Map();
    this.#pmtPids.clear();
    for (const { programs } of this.#sections.values()) {
      for (const { number, pid } of programs) {
        if (number === 0) continue;
        const known = before.get(number);
        const isSame = known?.pmtPid === pid;
        this.#programs.set(number, isSame ? known : { number, pmtPid: pid });
        this.#pmtPids.add(pid);
      }
    }
  }
}
