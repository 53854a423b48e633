import { headerLayout, STANDARD_LAYOUT, versionOf } from './column-layout.ts';
import { MAX_LINE } from './line-decoder.ts';
import { BadRow, LineFields } from './line-fields.ts';
import { type AccountingRow, rowReader } from './row.ts';

/** Reads a file's lines in order. A header may come anywhere, as it does in files that were joined. */
export class RecordReader {
  header = false;
  version = 0;
  readonly fields: LineFields;
  readonly #timeZone: string;
  #layout = STANDARD_LAYOUT;
  #readRow: () => AccountingRow;
  #lastVersion = 0;
  #lastWidth = Math.max(...STANDARD_LAYOUT.versions.keys());

  constructor(separator: string, timeZone: string) {
    this.fields = new LineFields(separator);
    this.#timeZone = timeZone;
    this.#readRow = rowReader(this.fields, STANDARD_LAYOUT, timeZone);
  }

  /** Null for a header or an empty line. */
  read(line: string): AccountingRow | BadRow | null {
    const { fields } = this;
    if (line.length > MAX_LINE) return new BadRow(`The line is longer than ${MAX_LINE} characters.`);
    const fault = fields.split(line);
    if (fault) return fault;
    const row = this.#row();
    if (row instanceof BadRow) {
      if (fields.all().every((text) => !text)) return null;
      const layout = headerLayout(fields);
      if (!layout) return row;
      this.header = true;
      this.#lastVersion = 0;
      this.#layout = layout;
      this.#readRow = rowReader(fields, layout, this.#timeZone);
    }
    this.#lastWidth = fields.count;
    return row instanceof BadRow ? null : row;
  }

  /** Whether a line without a line end cannot have lost anything that reports use. */
  isWhole(line: string): boolean {
    const { fields } = this;
    const { at } = this.#layout;
    if (fields.split(line) || fields.count < this.#lastWidth) return false;
    // In the standard layout, only version 1 ends with such a column.
    const used = this.#layout !== STANDARD_LAYOUT || fields.count - 1 === at.cpuMicroseconds;
    return !used || line.endsWith('"');
  }

  #row(): AccountingRow | BadRow {
    const version = versionOf(this.fields, this.#layout);
    // One column more than the row before is a separator inside a value, not one that ends the line.
    if (!version || (version === this.#lastVersion && this.fields.count > this.#lastWidth)) {
      const widths = [...this.#layout.versions.keys()].join(' or ');
      return new BadRow(`A record has ${widths} columns; this line has ${this.fields.count}.`);
    }
    try {
      const row = this.#readRow();
      this.#lastVersion = version;
      this.version = Math.max(this.version, version);
      return row;
    } catch (error) {
      if (error instanceof BadRow) return error;
      throw error;
    }
  }
}
