import type { LogItem, PayloadOf } from '@exx/contract';
import type { LogEvent } from '@exx/host';
import type { Logger } from 'pino';
import { messageOf } from '../../platform/errors/refusal.ts';
import type { ViewerSocket } from '../../platform/feature.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import { ViewerBacklog } from './backlog.ts';
import { LiveLevelFilter } from './levels.ts';
import type { LogSource } from './log-files.ts';
import { timeOf } from './log-time.ts';
import type { SafeLogReader } from './safe-log-reader.ts';

const MAX_UNCONFIRMED_FRAMES = 16;
const BATCH_MS = 10;
/** A restart may give the log another path, and a change to the installation replaces its host. */
const RELOCATE_MS = 2000;

interface Options {
  viewer: ViewerSocket;
  reader: SafeLogReader;
  log: Logger;
  request: PayloadOf<'log:follow'>;
  hostZone: string | undefined;
  locate(): Promise<LogSource>;
}

/** One viewer following one log. The host never waits for a viewer, so the backlog absorbs the difference. */
export class LogFollower {
  readonly #options: Options;
  readonly #backlog = new ViewerBacklog();
  readonly #relocation: PeriodicTask;
  #levelFilter = new LiveLevelFilter();
  #position: { from: number; fileId?: string };
  #attached: { source: LogSource; detach(): void } | null = null;
  #checkedFileId = '';
  #problem = '';
  #unconfirmed = 0;
  #sendTimer: NodeJS.Timeout | undefined;
  #closed = false;

  /** Given an error instead of a source, the follower reports it and begins once the log can be located. */
  constructor(options: Options, source: LogSource | Error) {
    this.#options = options;
    this.#position = options.request;
    this.#relocation = new PeriodicTask({
      pauseMs: RELOCATE_MS,
      run: () => this.#relocate(),
      log: options.log,
      failureMessage: 'A followed log could not be located again',
    });
    this.#relocation.start();
    if (source instanceof Error) this.#report(source);
    else this.#attach(source);
  }

  confirm(): void {
    this.#unconfirmed = Math.max(0, this.#unconfirmed - 1);
    this.#schedule();
  }

  close(): void {
    this.#closed = true;
    void this.#relocation.stop();
    this.#detach();
  }

  #attach(source: LogSource): void {
    const { from, fileId } = this.#position;
    const detach = source.host.followLog(source.path, from, (event) => this.#onEvent(source, event), fileId);
    this.#attached = { source, detach };
  }

  #detach(): void {
    this.#attached?.detach();
    this.#attached = null;
  }

  #onEvent(source: LogSource, event: LogEvent): void {
    if (this.#attached?.source !== source) return;
    if (event.type === 'lines' && event.fileId !== this.#checkedFileId) {
      this.#detach();
      void this.#checkNewFile(source, event);
      return;
    }
    this.#accept(event);
  }

  #accept(event: LogEvent): void {
    this.#problem = '';
    if (event.type === 'reset') {
      this.#position = { from: 0 };
      this.#levelFilter = new LiveLevelFilter();
    }
    if (event.type !== 'lines') return void this.#queue(event);
    this.#position = { from: event.end, fileId: event.fileId };
    const { level, times } = this.#options.request;
    const item = level ? { ...event, ...this.#levelFilter.take(event.lines, level) } : event;
    this.#queue(times ? { ...item, times: item.lines.map((line) => timeOf(line, this.#options.hostZone)) } : item);
  }

  /** Following pauses while a new file is checked, and then resumes at the same position. */
  async #checkNewFile(source: LogSource, event: Extract<LogEvent, { type: 'lines' }>): Promise<void> {
    const position = this.#position;
    try {
      await this.#options.reader.checkFile(source, event.fileId);
      this.#checkedFileId = event.fileId;
      if (this.#closed || this.#attached || position !== this.#position) return;
      this.#accept(event);
      this.#attach(source);
    } catch (error) {
      this.#report(error);
    }
  }

  async #relocate(): Promise<void> {
    try {
      const source = await this.#options.locate();
      const known = this.#attached?.source;
      if (this.#closed || (known?.host === source.host && known.path === source.path)) return;
      this.#detach();
      this.#attach(source);
    } catch (error) {
      this.#detach();
      this.#report(error);
    }
  }

  #report(error: unknown): void {
    const message = messageOf(error);
    if (message !== this.#problem) this.#queue({ type: 'error', message });
    this.#problem = message;
  }

  #queue(item: LogItem): void {
    this.#backlog.add(item);
    this.#schedule();
  }

  #schedule(): void {
    if (this.#closed || this.#backlog.empty || this.#unconfirmed >= MAX_UNCONFIRMED_FRAMES) return;
    if (this.#backlog.hasFullFrame && this.#isWritable) this.#send();
    else this.#sendTimer ??= setTimeout(() => this.#send(), BATCH_MS);
  }

  /** Confirmations alone would let a client that never reads fill the socket's buffer. */
  get #isWritable(): boolean {
    return this.#options.viewer.conn.transport.writable;
  }

  #send(): void {
    const { viewer, request } = this.#options;
    clearTimeout(this.#sendTimer);
    this.#sendTimer = undefined;
    if (this.#closed) return;
    const isWritable = this.#isWritable;
    while (isWritable && !this.#backlog.empty && this.#unconfirmed < MAX_UNCONFIRMED_FRAMES) {
      this.#unconfirmed++;
      viewer.emit('log:frame', { follow: request.follow, items: this.#backlog.takeFrame() });
    }
    this.#schedule();
  }
}
