// Part of the page's script: the hex dumps.

export const HEX_VIEW = `
const narrow = matchMedia("(max-width: 1040px)");

// A hex dump. Only the rows in sight exist, so its length costs nothing.
class Dump {
  constructor(space, name) {
    if (space.isFiltered) this.heading = add($("dumps"), "h2");
    this.element = add($("dumps"), "div", "dump");
    this.element.tabIndex = 0;
    this.element.setAttribute("role", "application");
    this.element.setAttribute("aria-label", name);
    this.sheet = add(this.element, "div", "sheet");
    this.body = add(this.sheet, "div", "rows");
    this.load(space);

    this.element.onscroll = () => this.draw();
    this.element.onpointermove = (event) => point(this.fieldUnder(event), this);
    this.element.onpointerleave = () => point(undefined, this);
    this.element.onclick = (event) => this.moveTo(this.bitUnder(event));
    this.element.ondblclick = () => follow(selected);
    this.element.onkeydown = (event) => this.press(event);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  load(space) {
    this.space = space;
    this.columns = narrow.matches ? 8 : 16;
    this.cursor = 0;
    // A row is the offset of its first byte, or a stretch that the page does not hold.
    this.rows = [];
    const size = Math.ceil(space.size / 8);
    let at = 0;
    for (const [start, hex] of [...space.pieces, [size, ""]]) {
      if (start > at) this.rows.push({ start: at, skipped: start - at });
      at = start + hex.length / 2;
      for (let byte = start; byte < at; byte += this.columns) this.rows.push({ start: byte });
    }
    const failsAtEnd = this.failedByte() === size && size % this.columns === 0;
    if (failsAtEnd || size === 0) this.rows.push({ start: size });
    this.sheet.style.height = this.rows.length * ROW_HEIGHT + "px";
    this.sheet.style.setProperty("--columns", this.columns);
    if (this.heading) this.heading.textContent = pathOf(space.fields[0]);
    this.drawn = "";
  }

  failedByte() {
    if (!failed) return undefined;
    if (!this.space.isFiltered) return byteOf(data.failure.offset);
    return failed.space === this.space ? byteOf(failed.start) : undefined;
  }

  rowOf(bit) {
    return Math.max(this.rows.findLastIndex(({ start }) => start * 8 <= bit), 0);
  }

  reveal(bit) {
    const top = this.rowOf(bit) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.element;
    if (top >= scrollTop && top + 2 * ROW_HEIGHT <= scrollTop + clientHeight) return;
    this.element.scrollTop = top - clientHeight / 3;
  }

  draw() {
    const first = Math.max(Math.floor(this.element.scrollTop / ROW_HEIGHT) - 4, 0);
    const count = Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 8;
    if (this.drawn !== first + "+" + count) this.build(first, count);
    this.drawn = first + "+" + count;
    this.mark();
  }

  build(first, count) {
    this.body.replaceChildren();
    this.body.style.top = first * ROW_HEIGHT + "px";
    this.cells = [];
    const { space, columns } = this;
    for (const { start, skipped } of this.rows.slice(first, first + count)) {
      const row = add(this.body, "div", "row");
      const digits = start.toString(16);
      add(row, "span", "address", space.isFiltered ? "~" + digits.padStart(7, "0") : digits.padStart(8, "0"));
      if (skipped) {
        add(row, "span", "skip", counted(skipped, "byte") + " not shown");
        continue;
      }
      const tinted = space.fields.filter((field) =>
        field.hue !== undefined && field.start < (start + columns) * 8 && field.end > start * 8
      );
      const bytes = Array.from({ length: columns }, (_, i) => start + i);
      const hexCells = bytes.map(() => add(row, "span", "byte"));
      bytes.forEach((byte, i) => {
        const hex = hexCells[i];
        const char = add(row, "span", "char");
        const value = byteAt(space, byte);
        if (byte === this.failedByte()) {
          hex.classList.add("failed");
          hex.textContent = "--";
        }
        if (value === undefined) return;
        hex.textContent = value.toString(16).padStart(2, "0");
        char.textContent = value >= 32 && value < 127 ? String.fromCharCode(value) : ".";
        hex.dataset.byte = char.dataset.byte = byte;
        const owner = tinted.findLast((field) => holds(field, byte * 8));
        if (owner) {
          hex.classList.add("tinted");
          hex.style.setProperty("--hue", owner.hue);
        }
        this.cells.push({ byte, hex, char });
      });
    }
  }

  // The field itself, or else the one that its bits were filtered from.
  standIn(field) {
    while (field && field.space !== this.space) field = field.parent;
    return field;
  }

  mark() {
    const field = this.standIn(pointed ?? selected);
    const isAimed = (byte) => field?.targets.some(({ start, end }) =>
      byte >= byteOf(start) && byte * 8 < Math.max(end, start + 1)
    );
    for (const { byte, hex, char } of this.cells) {
      const bits = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => field && holds(field, byte * 8 + bit));
      for (const cell of [hex, char]) {
        cell.classList.toggle("marked", bits.length > 0);
        if (bits.length === 0) continue;
        cell.style.setProperty("--from", bits[0] * 12.5 + "%");
        cell.style.setProperty("--to", (bits.at(-1) + 1) * 12.5 + "%");
      }
      hex.classList.toggle("aimed", Boolean(isAimed(byte)));
      hex.classList.toggle("cursor", byte === byteOf(this.cursor));
    }
  }

  // Each eighth of a cell stands for one bit.
  bitUnder({ target, clientX }) {
    if (!target.dataset.byte) return undefined;
    const { left, width } = target.getBoundingClientRect();
    const eighth = Math.floor((clientX - left) / width * 8);
    return target.dataset.byte * 8 + Math.min(Math.max(eighth, 0), 7);
  }

  fieldUnder(event) {
    const bit = this.bitUnder(event);
    return bit === undefined ? undefined : fieldAt(this.space, bit);
  }

  moveTo(bit) {
    if (bit === undefined) return;
    this.cursor = Math.max(Math.min(bit, this.space.size - 1), 0);
    this.reveal(this.cursor);
    select(fieldAt(this.space, this.cursor) ?? this.space.fields[0], this);
  }

  // Moves by some bits, and over any stretch that is not shown.
  step(bits) {
    let bit = this.cursor + bits;
    const { start, skipped } = this.rows[this.rowOf(bit)];
    if (skipped) bit = bits > 0 ? (start + skipped) * 8 : (start - 1) * 8;
    this.moveTo(bit);
  }

  press(event) {
    const row = this.columns * 8;
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT) * row;
    const used = this.cursor % 8;
    const distance = {
      ArrowLeft: event.shiftKey ? -1 : -8 - used,
      ArrowRight: event.shiftKey ? 1 : 8 - used,
      ArrowUp: -row,
      ArrowDown: row,
      PageUp: -page,
      PageDown: page,
      Home: -this.cursor,
      End: this.space.size - 1 - this.cursor,
    }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (distance !== undefined) this.step(distance);
    else if (event.key === "Enter") follow(selected);
    else if (event.key === "Backspace") select(selected.parent);
    else return;
    event.preventDefault();
  }
}
`;
