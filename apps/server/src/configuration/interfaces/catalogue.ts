import { maxConfigBytes } from '@exx/config';
import type { InterfaceFile, InterfacePreview, InterfaceService } from '@exx/contract';
import { isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import { conflict, invalid, notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { changesBetween, type IdlFile, type Reading, readStored, storedSize } from './idl-file.ts';
import { type Program, programsOf } from './programs.ts';
import type { VersionRow } from './tables.ts';

const MAX_FILES = 2000;
const MAX_VERSIONS = 1000;

export interface Entry {
  name: string;
  version: number;
  file: IdlFile;
  programs: Program[];
}

type Origin = Pick<VersionRow, 'user' | 'installation' | 'path'>;

/** The stored IDL files. The newest version of each is kept parsed. */
export class Catalogue {
  readonly #store: Store;
  readonly #entries = new Map<string, Entry>();
  #writing: Promise<unknown> = Promise.resolve();

  constructor(store: Store) {
    this.#store = store;
  }

  async load(): Promise<void> {
    const newest = await this.#store
      .selectFrom('interfaceVersions')
      .select(({ fn }) => ['name', fn.max('version').as('version')])
      .groupBy('name')
      .execute();
    for (const { name, version } of newest) this.#keep(name, version, await this.#read(name, version));
  }

  all = () => [...this.#entries.values()].sort((a, b) => a.name.localeCompare(b.name));

  find = (name: string) => this.#entries.get(name.toLowerCase());

  get(name: string): Entry {
    const entry = this.find(name);
    if (!entry) throw notFound('IDL file', name);
    return entry;
  }

  history = () =>
    this.#store
      .selectFrom('interfaceVersions')
      .select(['name', 'version', 'at', 'user', 'installation', 'path'])
      .orderBy('version', 'desc')
      .execute();

  /** Resolves to a look-up by file name. */
  async services(): Promise<(name: string) => InterfaceService[]> {
    const rows = await this.#store.selectFrom('interfaceServices').selectAll().orderBy('address').execute();
    return (name) => rows.filter((row) => row.name === name).map(({ broker, address }) => ({ broker, address }));
  }

  async files(visible: VisibleInstallations): Promise<InterfaceFile[]> {
    const [history, servicesOf] = await Promise.all([this.history(), this.services()]);
    return this.all().map(({ name, version, programs }) => ({
      name,
      version,
      programs: programs.length,
      services: servicesOf(name),
      versions: history
        .filter((row) => row.name === name)
        .map(({ version, at, user, installation, path }) => {
          const source = installation && isVisible(visible, installation) ? `${installation}: ${path}` : null;
          return { version, at, user, source };
        }),
    }));
  }

  preview(name: string, { file, faults }: Reading): InterfacePreview {
    const old = this.find(name);
    const known = { version: old?.version ?? null, faults, changes: [], programs: file ? programsOf(file).length : 0 };
    if (!file) return { ...known, outcome: 'faulty' };
    if (!old) return { ...known, outcome: 'new' };
    if (old.file.text === file.text) return { ...known, outcome: 'unchanged' };
    return { ...known, outcome: 'changed', changes: changesBetween(old.file, file) };
  }

  async compare(name: string, from: number, to: number) {
    return changesBetween(await this.#read(this.get(name).name, from), await this.#read(name, to));
  }

  save(given: string, { file, faults }: Reading, origin: Origin) {
    if (!file) {
      const lines = faults.map(({ line, column, message }) =>
        line ? `Line ${line}${column ? `, column ${column}` : ''}: ${message}` : message,
      );
      throw invalid({ '': lines.join(' ') }, 422);
    }
    if (storedSize(file) > maxConfigBytes) throw invalid({ '': 'The file is larger than 5 MB as UTF-8.' }, 422);
    return this.#inTurn(async () => {
      const old = this.find(given);
      const name = old?.name ?? given;
      if (old?.file.text === file.text) return { name, version: old.version, outcome: 'unchanged' as const };
      const version = (old?.version ?? 0) + 1;
      if (version > MAX_VERSIONS) throw conflict(`A file can have ${MAX_VERSIONS} versions. Use another name.`);
      if (!old && this.#entries.size >= MAX_FILES) throw conflict(`The catalogue is full: ${MAX_FILES} files.`);
      await this.#store.transaction().execute(async (store) => {
        if (!old) await store.insertInto('interfaces').values({ name }).execute();
        const row = { name, version, at: new Date().toISOString(), text: file.text, ...origin };
        await store.insertInto('interfaceVersions').values(row).execute();
      });
      this.#keep(name, version, file);
      return { name, version, outcome: old ? ('changed' as const) : ('new' as const) };
    });
  }

  remove = (name: string) =>
    this.#inTurn(async () => {
      await this.#store.deleteFrom('interfaces').where('name', '=', this.get(name).name).execute();
      this.#entries.delete(name.toLowerCase());
    });

  attach = (name: string, service: InterfaceService) =>
    this.#inTurn(async () => {
      const insertion = this.#store.insertInto('interfaceServices').values({ name: this.get(name).name, ...service });
      await insertion.onConflict((clash) => clash.doNothing()).execute();
    });

  async detach(name: string, service: InterfaceService): Promise<void> {
    const { numDeletedRows } = await this.#store
      .deleteFrom('interfaceServices')
      .where((row) => row.and({ name: this.get(name).name, ...service }))
      .executeTakeFirst();
    if (!numDeletedRows) throw notFound('attached service', service.address);
  }

  #keep(name: string, version: number, file: IdlFile): void {
    this.#entries.set(name.toLowerCase(), { name, version, file, programs: programsOf(file) });
  }

  async #read(name: string, version: number): Promise<IdlFile> {
    const rows = this.#store.selectFrom('interfaceVersions').select('text');
    const row = await rows.where((row) => row.and({ name, version })).executeTakeFirst();
    if (!row) throw notFound(`version of ${name} numbered`, String(version));
    return readStored(row.text);
  }

  /** Two uploads at once must not take the same version number. */
  #inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const result = this.#writing.then(write);
    this.#writing = result.catch(() => {});
    return result;
  }
}
