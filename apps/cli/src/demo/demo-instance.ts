import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { editConfig } from '@exx/config';
import { type Fault, faultOf, setFault } from '@exx/sandbox';
import { type Services, saveConfig } from '@exx/server';

type Entry = ReturnType<Services['inventory']['get']>;
type Values = Record<string, string | null>;

/** One of the demo's instances, and what a scenario can do to it. */
export class DemoInstance {
  readonly #services: Services;
  readonly #root: string;
  readonly entry: Entry;

  constructor(services: Services, root: string, instance: Entry) {
    this.#services = services;
    this.#root = root;
    this.entry = instance;
  }

  get #path(): string {
    return join(this.#root, this.entry.row.configFile ?? '');
  }

  /** The former values are kept in a file, so that a demo that was killed can still restore them. */
  #undoFile(scenario: string): string {
    return join(this.#root, `.${scenario}.undo`);
  }

  get fault(): string | null {
    return faultOf(this.#path);
  }

  setFault(fault: Fault | null): Promise<void> {
    return setFault(this.#path, fault);
  }

  isEditedBy(scenario: string): boolean {
    return existsSync(this.#undoFile(scenario));
  }

  async edit(scenario: string, values: Values, user: string, comment: string): Promise<void> {
    const { document } = await this.#services.inventory.readConfig(this.entry);
    const old = Object.keys(values).map((key) => [key, document.values[key] ?? null]);
    await writeFile(this.#undoFile(scenario), JSON.stringify(Object.fromEntries(old)), { mode: 0o600 });
    await this.#save(values, user, comment);
  }

  /** Puts back only the scenario's keys, so a visitor's other edits stay. */
  async revert(scenario: string, user: string): Promise<void> {
    if (!this.isEditedBy(scenario)) return;
    await this.#save(JSON.parse(await readFile(this.#undoFile(scenario), 'utf8')), user, 'Undo a demo scenario');
    await rm(this.#undoFile(scenario));
  }

  async runAction(action: 'start' | 'stop' | 'restart', user: string): Promise<void> {
    const { jobs, lifecycle } = this.#services;
    await jobs.ended(this.entry.ref);
    const { id } = await lifecycle.request(this.entry, action, user);
    await jobs.ended(this.entry.ref);
    const { error } = await jobs.get(String(id));
    if (error) throw new Error(`${this.entry.row.name}: ${error}`);
  }

  /** Starts the server without waiting for it to register, which a start job would do for a minute. */
  async launch(user: string): Promise<void> {
    const { jobs, lifecycle } = this.#services;
    await jobs.run({ action: 'start', instance: this.entry.ref, user }, (progress) =>
      lifecycle.perform(this.entry, 'start', progress, { unconfirmed: true }),
    );
    await jobs.ended(this.entry.ref);
  }

  /** Runs `cause`, which ends the process, and waits until the console has noticed. */
  async waitForExit(cause: () => Promise<unknown>): Promise<void> {
    const { run } = this.entry;
    const deadline = Date.now() + 10_000;
    await cause();
    while (this.entry.run === run && Date.now() < deadline) await new Promise((done) => setTimeout(done, 100));
  }

  async kill(): Promise<void> {
    const { run, row } = this.entry;
    const process = run?.process;
    if (process)
      await this.waitForExit(() => this.#services.installations.host(row.installation).signal(process, 'SIGKILL'));
  }

  async #save(values: Values, user: string, comment: string): Promise<void> {
    const { document, bytes } = await this.#services.inventory.readConfig(this.entry);
    const save = { file: this.entry.row.configFile, before: bytes, after: editConfig(document, values), user, comment };
    await saveConfig(this.#services, this.entry, save);
  }
}
