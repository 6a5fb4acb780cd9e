// Makes one timeline of timestamps that cannot all be right.

import { Scan, type TimeStamped } from "@x/bits";
import { SECOND } from "./records.ts";

/** Going back by more than this is the clock's doing, and not the network's. */
const MAX_BACK = SECOND;
/** Going forward by more than this is a lull only if the next packet agrees. */
const MAX_FORWARD = 60n * SECOND;
const MAX_WARNINGS = 10;

export interface Shifted {
  /** How far the timeline is ahead of the capture's own clock here. */
  readonly shift: bigint;
}

const inSeconds = (span: bigint) => `${(Number(span) / 1e9).toFixed(1)} s`;

/**
 * Where the clock is set back, the timeline goes on from where it was. A lone
 * packet that is far from both its neighbours gets the time of the one before.
 */
export function steadyClock<A extends Shifted>(
  onWarning: (message: string) => void,
): Scan<TimeStamped<A>, TimeStamped<A>> {
  return new Scan(() => {
    /** The last time that was believed, on the capture's clock. */
    let last: bigint | undefined;
    let shift = 0n;
    /** A packet that jumped, until the next one shows why. */
    let suspect: TimeStamped<A> | undefined;
    let warnings = 0;

    function warn(message: string): void {
      warnings++;
      if (warnings <= MAX_WARNINGS) onWarning(`after ${last} ns, ${message}`);
      if (warnings === MAX_WARNINGS + 1) onWarning("more timestamps are wrong");
    }

    function accept(packet: TimeStamped<A>): TimeStamped<A> {
      last = packet.time;
      if (!shift) return packet;
      return { time: last + shift, value: { ...packet.value, shift } };
    }

    function settle(packet: TimeStamped<A>, next?: bigint): TimeStamped<A> {
      const before = last!;
      const jump = packet.time - before;
      const isAhead = jump > 0n;
      const isOldClockBack = next === undefined
        ? !isAhead
        : next >= before - MAX_BACK &&
          (next < packet.time - MAX_BACK || !isAhead);
      if (isOldClockBack) {
        const error = isAhead
          ? `${inSeconds(jump)} ahead of`
          : `${inSeconds(-jump)} behind`;
        warn(`a packet is stamped ${error} the rest, and is counted with them`);
        return accept({ time: before, value: packet.value });
      }
      if (!isAhead) {
        warn(`the clock goes back ${inSeconds(-jump)}`);
        shift -= jump;
      }
      return accept(packet);
    }

    function step(packet: TimeStamped<A>): TimeStamped<A>[] {
      if (suspect) {
        const settled = settle(suspect, packet.time);
        suspect = undefined;
        return [settled, ...step(packet)];
      }
      const jump = packet.time - (last ?? packet.time);
      if (jump >= -MAX_BACK && jump <= MAX_FORWARD) return [accept(packet)];
      suspect = packet;
      return [];
    }

    return { step, flush: () => suspect ? [settle(suspect)] : [] };
  });
}
