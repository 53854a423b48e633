import { ApiError, type Client, type InstanceRef, type LogLevel, type LogLines } from '@exx/contract';
import { stripControls, type Terminal } from './terminal.ts';

const PAGE_BYTES = 256 * 1024;

export type LogRef = InstanceRef & { log: string };

/** Prints a log and tracks the position that it has reached. */
export class LogPrinter {
  position: { from: number; fileId?: string | undefined } = { from: 0 };
  readonly params: LogRef;
  readonly level: LogLevel | undefined;
  readonly #api: Client;
  readonly #terminal: Terminal;

  constructor(api: Client, terminal: Terminal, params: LogRef, level: LogLevel | undefined) {
    this.#api = api;
    this.#terminal = terminal;
    this.params = params;
    this.level = level;
  }

  async print({ lines, end, fileId }: Pick<LogLines, 'lines' | 'end' | 'fileId'>): Promise<void> {
    this.position = { from: end, fileId: fileId || undefined };
    const { isScreen } = this.#terminal;
    if (lines.length > 0) await this.#terminal.write(`${(isScreen ? lines.map(stripControls) : lines).join('\n')}\n`);
  }

  /** Prints the last `count` lines. When following, an unfinished line is left out because it arrives whole later. */
  async tail(count: number, withPartial: boolean): Promise<void> {
    const last = await this.#read({});
    let lines = withPartial && last.partial ? [...last.lines, last.partial] : last.lines;
    for (let before = last.start; lines.length < count && before > 0; ) {
      const page = await this.#read({ before, fileId: last.fileId });
      if (page.start >= before) break;
      lines = page.lines.concat(lines);
      before = page.start;
    }
    await this.print({ ...last, lines: lines.slice(Math.max(0, lines.length - count)) });
  }

  /** Prints on from `position`, whose file may have been rotated by now. Returns false if that file is gone. */
  async catchUp(until?: number): Promise<boolean> {
    try {
      while (until === undefined || this.position.from < until) {
        const { from, fileId } = this.position;
        const page = await this.#read({ after: from, fileId, until });
        const ended = page.end <= from;
        await this.print(ended && page.partial ? { ...page, lines: [page.partial] } : page);
        if (ended) break;
      }
      return true;
    } catch (error) {
      if (error instanceof ApiError && [404, 410].includes(error.problem.status)) return false;
      throw error;
    }
  }

  #read(range: { before?: number; after?: number; until?: number | undefined; fileId?: string | undefined }) {
    const query = { ...range, level: this.level, maxBytes: PAGE_BYTES };
    return this.#api('GET /instances/:installation/:id/logs/:log/lines', { params: this.params, query });
  }
}
