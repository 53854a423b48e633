import { posix } from 'node:path';
import type { Host, LogChunk, LogRange } from '@exx/host';
import { HostUnreachable } from '@exx/host/remote';
import pLimit from 'p-limit';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { LogServices } from './services.ts';

type LogPlace = { host: Host; path: string };
type Parts = Pick<LogServices, 'inventory' | 'installations'>;

export const FIRST_LINE = { after: 0, maxBytes: 1 };
const MAX_REMEMBERED = 10_000;
const READS_AT_ONCE = 16;
/** Config files and their copies, key stores, and the console's own files. */
const SECRET_NAME =
  /\.(properties|cfg|atr|jks|p12|pfx|pem|key)([._~-](?!.*\b(log|trc|out)\b).*)?$|^(admin\.token|console\.db|etbfile(?!.*\b(log|trc|out)\b))/i;

/** While the link is cut, no file may pass for harmless. */
const nullUnlessCut = (error: unknown) => (error instanceof HostUnreachable ? Promise.reject(error) : null);

const refusal = ({ path }: LogPlace) =>
  new Refusal(
    403,
    'not-a-log',
    `${path} is a configuration file, script or key, which may hold secrets, so it is not shown as a log. Give the instance a log file of its own under Configuration.`,
  );

/** A config file chooses its log's path, so that path may lead to a file with secrets, by name or through a link. */
export class SafeLogReader {
  readonly #estate: Parts;
  readonly #harmless = new Set<string>();

  constructor(estate: Parts) {
    this.#estate = estate;
    estate.inventory.on('changed', () => this.#harmless.clear());
  }

  checkName(source: LogPlace): void {
    if (SECRET_NAME.test(posix.basename(source.path))) throw refusal(source);
  }

  /** Judges the file that was really read, so that a link swapped in later is caught too. */
  async checkFile(source: LogPlace, fileId: string): Promise<void> {
    if (this.#harmless.has(fileId)) return;
    if ((await this.#secretFileIds(source)).includes(fileId)) throw refusal(source);
    if (this.#harmless.size >= MAX_REMEMBERED) this.#harmless.clear();
    this.#harmless.add(fileId);
  }

  async read(source: LogPlace, range: LogRange): Promise<LogChunk> {
    this.checkName(source);
    const chunk = await source.host.readLog(source.path, range);
    await this.checkFile(source, chunk.fileId);
    return chunk;
  }

  /** Of the log's own machine only, so that a hung agent delays no other host's logs. */
  async #secretFileIds(source: LogPlace): Promise<(string | undefined)[]> {
    const { inventory, installations } = this.#estate;
    const machine = installations
      .all()
      .find(({ name, root }) => root && installations.host(name) === source.host)?.host;
    const files = inventory
      .all()
      .filter(({ row }) => machine === undefined || installations.get(row.installation).host === machine)
      .flatMap(({ row }) =>
        [row.configFile, row.startScript, row.traceCommand].flatMap((path) =>
          path ? [{ host: installations.host(row.installation), path }] : [],
        ),
      );
    const limit = pLimit(READS_AT_ONCE);
    const heads = files.map(({ host, path }) => limit(() => host.readLog(path, FIRST_LINE).catch(nullUnlessCut)));
    return (await Promise.all(heads)).map((head) => head?.fileId);
  }
}
