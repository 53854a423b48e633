import { commandCodes, commandOptions, encode, objectTypes } from '@exx/cis';
import type { Workers } from '@exx/config';
import {
  AciConnection,
  type AciResponse,
  addressFields,
  type ConnectionSettings,
  OK,
  UNREACHABLE,
} from '../shared/aci-connection.ts';
import type { AttachNotice } from '../shared/attach-notice.ts';
import type { Log } from '../shared/log.ts';
import type { FaultInjector } from './faults.ts';
import { isShutdown, runAttachServer, runWorker, type ServerThread } from './worker.ts';

export interface WorkerPoolOptions extends ConnectionSettings {
  address: string;
  /** What each worker registers besides `address`, under the same class and server name. */
  builtInServices?: ('DEPLOYMENT' | 'EXTRACTOR')[];
  workers: Workers;
  workerIdleSeconds: number;
  logon: boolean;
  log?: Log;
  faults?: FaultInjector;
}

const LONGEST_WAIT_SECONDS = 86_400;
/** The first version that selects a participant by user and token. */
const COMMAND_VERSION = 4;

/** The threads of an RPC server. A new pool is made each time the server reconnects to its broker. */
export class WorkerPool {
  /** Why the threads ended, unless they were asked to. */
  failure: AciResponse | undefined;
  readonly #connections = new Set<AciConnection>();
  readonly #workers = new Set<AciConnection>();
  readonly #running = new Set<Promise<void>>();
  #count = 0;
  #stopping = false;

  constructor(private readonly options: WorkerPoolOptions) {}

  /** Resolves once the first threads are registered, or `failure` is set. */
  async start(): Promise<void> {
    const { model, min } = this.options.workers;
    // The first thread starts alone, so that a wrong password costs only one failed logon.
    this.#fail(await this.#add(model === 'dynamic' ? 'attach' : 'worker'));
    if (this.failure) return;
    const rest = Array.from({ length: min - this.#workers.size }, () => this.#add('worker'));
    this.#fail((await Promise.all(rest)).find(Boolean));
  }

  async ended(): Promise<void> {
    while (this.#running.size) await Promise.all(this.#running);
  }

  /** Quiesces the threads at the broker: closing a waiting one's socket could lose a request already on its way. */
  async stop(): Promise<void> {
    if (this.#stopping) return;
    this.#stopping = true;
    if (!this.#connections.size) return;
    const control = new AciConnection(this.options);
    await control.call('LOGON');
    for (const connection of [...this.#connections]) {
      const request = encode('COMMAND_REQUEST', COMMAND_VERSION, {
        VERSION: COMMAND_VERSION,
        'OBJECT-TYPE': objectTypes.PARTICIPANT.code,
        COMMAND: commandCodes.SHUTDOWN,
        OPTION: commandOptions.QUIESCE,
        TOKEN: connection.token,
      });
      const fields = { ...addressFields('SAG/ETBCIS/PARTICIPANT-SHUTDOWN'), 'CONV-ID': 'NONE', WAIT: '5S' };
      if ((await control.call('SEND', fields, request)).code !== OK) connection.close();
    }
    control.close();
  }

  #fail(reply: AciResponse | undefined): void {
    if (!reply || this.#stopping) return;
    this.failure = reply;
    this.#stopping = true;
    for (const connection of this.#connections) connection.close();
  }

  /** Starts a thread, and resolves with the broker's refusal if it could not register. */
  async #add(role: 'attach' | 'worker'): Promise<AciResponse | undefined> {
    const connection = new AciConnection(this.options);
    this.#connections.add(connection);
    if (role === 'worker') this.#workers.add(connection);
    const registered = this.#register(connection, role);
    const running = registered
      .then((refusal) => (refusal ? undefined : this.#run(connection, role)))
      .finally(() => {
        connection.close();
        for (const group of [this.#connections, this.#workers]) group.delete(connection);
        this.#running.delete(running);
      });
    this.#running.add(running);
    return registered;
  }

  async #register(connection: AciConnection, role: 'attach' | 'worker'): Promise<AciResponse | undefined> {
    const { logon, address, builtInServices = [], log } = this.options;
    const loggedOn = logon ? await connection.call('LOGON') : undefined;
    if (loggedOn && loggedOn.code !== OK) return loggedOn;
    const reply = await connection.call(
      'REGISTER',
      addressFields(address),
      undefined,
      role === 'attach' ? 'ATTACH' : 'NONE',
    );
    if (reply.code !== OK) return reply;
    for (const SERVICE of role === 'worker' ? builtInServices : []) {
      const { code, text } = await connection.call('REGISTER', { ...addressFields(address), SERVICE });
      if (code !== OK) log?.write('main-1', `The ${SERVICE} service is not offered: ${code} ${text}`);
    }
    return undefined;
  }

  async #run(connection: AciConnection, role: 'attach' | 'worker'): Promise<void> {
    const { address, workerIdleSeconds, workers, log, faults, builtInServices } = this.options;
    const thread: ServerThread = {
      name: `${role}-${++this.#count}`,
      connection,
      address: role === 'worker' && builtInServices?.length ? address.replace(/[^/]*$/, '*') : address,
      log,
      faults,
      waitSeconds: Math.min(workerIdleSeconds || LONGEST_WAIT_SECONDS, LONGEST_WAIT_SECONDS),
      // An idle worker is uncounted at once, or several that time out together would take the pool below its minimum.
      shouldExit: (idle) =>
        this.#stopping || (idle && this.#workers.size > workers.min && this.#workers.delete(connection)),
    };
    log?.write(thread.name, 'Started');
    const last = await (role === 'attach'
      ? runAttachServer(thread, (notice) => this.#grow(notice))
      : runWorker(thread));
    log?.write(thread.name, last && !this.#stopping ? `Ended: ${last.code} ${last.text}` : 'Ended');
    if (last && !isShutdown(last)) this.#fail(last);
    else await connection.call('LOGOFF');
  }

  #grow({ pending, active }: AttachNotice): void {
    const { workers, log } = this.options;
    // More workers than conversations would only wait.
    const wanted = Math.min(workers.max, active, this.#workers.size + pending);
    while (!this.#stopping && this.#workers.size < wanted) {
      void this.#add('worker').then((refusal) => {
        if (!refusal || refusal.code === UNREACHABLE) return;
        log?.write('attach-1', `No further worker could register: ${refusal.code} ${refusal.text}`);
      });
    }
  }
}
