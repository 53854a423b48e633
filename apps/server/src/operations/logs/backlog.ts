import type { LogItem } from '@exx/contract';

const MAX_WAITING_BYTES = 4 * 1024 * 1024;
/** With the batch that fills it, a frame stays below the size at which V8's strings become slow. */
const FRAME_BYTES = 48 * 1024;
const MAX_NOTES = 64;
/** What an item and a line cost besides their text, so that a flood of empty ones is bounded too. */
const ITEM_BYTES = 128;
const LINE_BYTES = 8;

/** By text, not by offsets: a line of 10 MB has been cut. */
const sizeOf = (item: LogItem) =>
  item.type === 'lines' ? item.lines.reduce((sum, line) => sum + line.length + LINE_BYTES, ITEM_BYTES) : ITEM_BYTES;

/** What one viewer has yet to get. When that is too much, the oldest lines give way to a note of where they are. */
export class ViewerBacklog {
  readonly #notes: LogItem[] = [];
  readonly #waiting: { item: LogItem; bytes: number }[] = [];
  #bytes = 0;

  get empty(): boolean {
    return this.#notes.length + this.#waiting.length === 0;
  }

  get hasFullFrame(): boolean {
    return this.#bytes >= FRAME_BYTES;
  }

  add(item: LogItem): void {
    const bytes = sizeOf(item);
    this.#waiting.push({ item, bytes });
    this.#bytes += bytes;
    while (this.#bytes > MAX_WAITING_BYTES && this.#waiting.length > 1) this.#note(this.#shift());
  }

  takeFrame(): LogItem[] {
    const items = this.#notes.splice(0);
    const floor = this.#bytes - FRAME_BYTES;
    while (this.#waiting.length > 0 && this.#bytes > floor) items.push(this.#shift());
    return items;
  }

  #shift(): LogItem {
    const { item, bytes } = this.#waiting.shift() as { item: LogItem; bytes: number };
    this.#bytes -= bytes;
    return item;
  }

  #note(item: LogItem): void {
    const last = this.#notes.at(-1);
    if (item.type !== 'lines') {
      if (item.type !== last?.type) this.#notes.push(item);
    } else if (last?.type === 'skipped' && last.fileId === item.fileId && last.end === item.start) {
      last.end = item.end;
      last.count += item.lines.length;
    } else {
      const { start, end, fileId, lines } = item;
      this.#notes.push({ type: 'skipped', start, end, fileId, count: lines.length });
    }
    // Only after dozens of rotations: one reset then stands for the oldest files.
    if (this.#notes.length > MAX_NOTES) this.#notes.splice(0, 2, { type: 'reset' });
  }
}
