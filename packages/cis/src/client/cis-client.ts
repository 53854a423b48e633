import type { AciFacts } from '../aci/aci-handshake.ts';
import { AciSession, type ConnectionOptions } from '../aci/aci-session.ts';
import { CallQueue } from '../aci/call-queue.ts';
import { NEWEST_VERSION } from '../codec/codec.ts';
import { CisError } from '../errors/cis-error.ts';
import type { ObjectType } from '../layouts/cis-codes.ts';
import { findPadding, negotiateCisVersions, type Padding, probeVersion } from './cis-negotiation.ts';
import { sendToCis } from './cis-service.ts';
import type { CisVersions } from './cis-versions.ts';
import { type CisCommand, encodeCommand, preferredVersion } from './command-request.ts';
import { cisReplyError, headerCode } from './info-reply.ts';
import { encodeInfoRequest, type InfoResult, type Selection } from './info-request.ts';

export interface BrokerFacts extends AciFacts {
  /**
   * The CIS version of BROKER and SERVER records. It may drop when the first server appears. Each list names its own.
   */
  cisVersion: number;
  /** A sentence that says why `cisVersion` is no higher. */
  cisVersionReason: string;
}

interface Connection {
  facts: AciFacts;
  versions: CisVersions;
  padding?: Padding;
}

/**
 * Reads and commands one broker, one request at a time. It connects when needed, and again after a loss.
 * Once its credentials have been refused it sends nothing more: to try again, make a new client.
 */
export class CisClient {
  readonly #session: AciSession;
  readonly #queue = new CallQueue();
  #connection: Connection | undefined;

  constructor(options: ConnectionOptions) {
    this.#session = new AciSession(options);
  }

  /** Connects and returns what is known of the broker. It sends nothing if it is connected already. */
  connect(): Promise<BrokerFacts> {
    return this.#queue.run(() => this.#read(async ({ facts, versions }) => ({ ...facts, ...versions.overall })));
  }

  async info(objectType: ObjectType, selection: Selection = {}): Promise<InfoResult> {
    // Bad input is refused at once, even while the broker is down.
    encodeInfoRequest(objectType, NEWEST_VERSION, selection);
    const named = Object.values(selection).some((value) => typeof value === 'string');
    return this.#queue.run(() =>
      this.#read(async (connection) => {
        const ask = () => connection.versions.list(objectType, selection, { padding: connection.padding });
        const result = await ask();
        if (result.items.length || !named || connection.padding) return result;
        connection.padding = await findPadding(connection.versions);
        return connection.padding === 'blank' ? ask() : result;
      }),
    );
  }

  /**
   * Sends a command at most once. After a time-out or a lost connection the broker may or may not have carried it out.
   */
  async command(command: CisCommand): Promise<void> {
    encodeCommand(command, NEWEST_VERSION);
    return this.#queue.run(async () => {
      // A read goes first, because it can be retried after an expired logon and the command cannot.
      const { versions, padding } = await this.#read(async (connection) => {
        connection.padding = await findPadding(connection.versions);
        // Selecting by process is trusted only where the records that name processes fit the table.
        if (command.select?.['PROCESS-ID']) await probeVersion(connection.versions, 'SERVER');
        return connection;
      });
      const version = Math.min(preferredVersion(command), versions.overall.cisVersion);
      const { service, request } = encodeCommand(command, version, { padding });
      const { data } = await sendToCis(this.#session, service, 'NONE', request);
      if (headerCode(data) !== 0) throw cisReplyError(data, version, `${command.object} ${command.command}`, 'command');
    });
  }

  /** Rejects the requests that have not finished. */
  close(): Promise<void> {
    return this.#session.close();
  }

  /** Runs a read-only task, and retries it once if the existing connection turns out to be stale. */
  async #read<T>(task: (connection: Connection) => Promise<T>): Promise<T> {
    const existing = this.#session.loggedOn ? this.#connection : undefined;
    try {
      return await task(existing ?? (await this.#connect()));
    } catch (error) {
      if (!(error instanceof CisError)) throw error;
      // The request may have left a conversation open whose ID we never learned.
      if (error.kind === 'timeout') await this.#session.logoff();
      if (existing && (error.kind === 'logon' || error.kind === 'unreachable')) return this.#read(task);
      throw error;
    }
  }

  async #connect(): Promise<Connection> {
    this.#connection = undefined;
    const facts = await this.#session.logon();
    this.#connection = { facts, versions: await negotiateCisVersions(this.#session) };
    return this.#connection;
  }
}
