import { appendFileSync } from 'node:fs';

function localTime(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 23).replace('T', ' ');
}

/** Writes `2026-01-31 08:15:09.079/main-1 text` lines. */
export class Log {
  constructor(
    /** The log file, or undefined for standard output. It is opened for each line, so that it can be rotated. */
    readonly file: string | undefined,
    public level = 0,
  ) {}

  write(thread: string, text: string): void {
    const line = `${localTime()}/${thread} ${text}\n`;
    if (this.file) appendFileSync(this.file, line);
    else process.stdout.write(line);
  }

  trace(level: number, thread: string, text: string): void {
    if (this.level >= level) this.write(thread, `TRACE ${text}`);
  }
}
