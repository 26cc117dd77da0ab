/** The text on the screen of an attached UI, kept up to date from Neovim's `redraw` events. */
export class Screen {
  private cells: string[][] = [];

  get lines() {
    return this.cells.map((row) => row.join('').trimEnd());
  }

  apply(events) {
    for (const [name, ...calls] of events) for (const args of calls) this[name]?.(...args);
  }

  protected grid_resize(_grid, width, height) {
    this.cells = Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_cell, column) => this.cells[row]?.[column] ?? ' '),
    );
  }

  protected grid_clear() {
    for (const row of this.cells) row.fill(' ');
  }

  protected grid_line(_grid, row, column, cells) {
    for (const [text, , repeat = 1] of cells) this.cells[row].fill(text, column, (column += repeat));
  }

  protected grid_scroll(_grid, top, bottom, left, right, rows) {
    const before = this.cells.map((row) => row.slice(left, right));
    for (let row = Math.max(top, top - rows); row < Math.min(bottom, bottom - rows); row++) {
      this.cells[row].splice(left, right - left, ...before[row + rows]);
    }
  }
}
