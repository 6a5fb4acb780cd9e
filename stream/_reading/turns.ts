/** A call's place in line. */
export interface Turn {
  /** Settles when the calls before it are over. It is absent if there are none. */
  readonly ready: Promise<void> | undefined;
  end(): void;
}

/** Makes calls that overlap run in the order in which they were made. */
export class Turns {
  #last: Promise<void> | undefined;

  get isFree(): boolean {
    return this.#last === undefined;
  }

  take(): Turn {
    const ready = this.#last;
    let resolve: () => void;
    const over = new Promise<void>((settle) => resolve = settle);
    this.#last = over;
    return {
      ready,
      end: () => {
        if (this.#last === over) this.#last = undefined;
        resolve();
      },
    };
  }
}
