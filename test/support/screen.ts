export interface Cell {
  text: string;
  highlight: number;
}

const BLANK: Cell = { text: ' ', highlight: 0 };

/** The screen of an attached UI, kept up to date from Neovim's `redraw` events. */
export class Screen {
  cells: Cell[][] = [];
  /** Neovim's RGB attributes by highlight id; 0 has the default colours. */
  readonly highlights = new Map();

  get lines() {
    return this.cells.map((row) =>
      row
        .map((cell) => cell.text)
        .join('')
        .trimEnd(),
    );
  }

  apply(events) {
    for (const [name, ...calls] of events) for (const args of calls) this[name]?.(...args);
  }

  protected default_colors_set(foreground, background) {
    this.highlights.set(0, { foreground, background });
  }

  protected hl_attr_define(id, attributes) {
    this.highlights.set(id, attributes);
  }

  protected grid_resize(_grid, width, height) {
    this.cells = Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_cell, column) => this.cells[row]?.[column] ?? BLANK),
    );
  }

  protected grid_clear() {
    for (const row of this.cells) row.fill(BLANK);
  }

  protected grid_line(_grid, row, column, cells) {
    let highlight = 0;
    for (const [text, id = highlight, repeat = 1] of cells) {
      highlight = id;
      this.cells[row].fill({ text, highlight }, column, (column += repeat));
    }
  }

  protected grid_scroll(_grid, top, bottom, left, right, rows) {
    const before = this.cells.map((row) => row.slice(left, right));
    for (let row = Math.max(top, top - rows); row < Math.min(bottom, bottom - rows); row++) {
      this.cells[row].splice(left, right - left, ...before[row + rows]);
    }
  }
}
