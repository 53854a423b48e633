import { randomBytes } from 'node:crypto';
import type { CisRecord, Values } from '../codec/codec.ts';
import { CisError, type CisErrorKind } from '../errors/cis-error.ts';
import type { AciFunction } from '../layouts/aci-codes.ts';
import { SandboxTransport } from '../transport/sandbox-transport.ts';
import { StubTransport } from '../transport/stub-transport.ts';
import type { Transport, TransportChoice } from '../transport/transport.ts';
import { type AciReply, type AciRequest, aciCall } from './aci-call.ts';
import { type AciFacts, handshake } from './aci-handshake.ts';
import { CallQueue } from './call-queue.ts';
import { LogonBackoff } from './logon-backoff.ts';

export interface ConnectionOptions {
  brokerId: string;
  transport: TransportChoice;
  user: string;
  password?: string | undefined;
  /** The SSL parameters go to the stub unchanged. */
  sslParameters?: string | undefined;
  /** The limit for each call to the broker. */
  timeoutMs?: number | undefined;
}

/** Callbacks for each step of a logon, so that the doctor can report on them one by one. */
interface LogonCallbacks {
  opened(library: string | undefined): void;
  /** May supply the password, now that it is known whether the broker wants one. */
  connected(facts: AciFacts): Promise<string | undefined>;
}

const DEFAULT_TIMEOUT_MS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const LOGOFF_TIMEOUT_MS = 1000;
const SECURITY_CLASS = '0008';
const LOGON_ENDING_ERRORS: CisErrorKind[] = [
  'logon',
  'authentication',
  'securityUnavailable',
  'unreachable',
  'stub',
  'closed',
];
const unitMs: Record<string, number> = { S: 1000, M: 60_000, H: 3_600_000 };

function waitMs(wait: string): number {
  const [, count = 0, unit = ''] = /^(\d+)([SMH]?)$/.exec(wait) ?? [];
  return wait === 'YES' ? MAX_TIMER_MS : Number(count) * (unitMs[unit] ?? 1000);
}

/** One participant at a broker. Its calls run one at a time. */
export class AciSession {
  readonly timeoutMs: number;
  /** The longest receive buffer, once the broker has refused a longer one. The next logon clears it. */
  receiveLimit: number | undefined;
  readonly #options: ConnectionOptions;
  readonly #transport: Transport;
  readonly #queue = new CallQueue();
  readonly #backoff = new LogonBackoff();
  /** `identity` holds the fields that every call of one logon must repeat. */
  #logon: { facts: AciFacts; identity: Values<'ETBCB'> } | undefined;
  /** The error that ended the session for good. Once it is set, every call throws it and nothing is sent. */
  #fatalError: CisError | undefined;

  constructor(options: ConnectionOptions) {
    const { transport, brokerId, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    this.#options = options;
    this.timeoutMs = timeoutMs;
    this.#transport =
      transport.kind === 'stub'
        ? (transport.elsewhere?.() ?? new StubTransport(transport.library))
        : new SandboxTransport(brokerId);
  }

  get loggedOn(): boolean {
    return this.#logon !== undefined;
  }

  /**
   * Logs on, unless that is done. Refused credentials are final for this object, because repeated failures
   * revoke a mainframe user: to try again, make a new one. A security system that is unavailable is asked again after
   * a pause.
   */
  logon(steps?: LogonCallbacks): Promise<AciFacts> {
    return this.#queue.run(async () => {
      if (this.#fatalError) throw this.#fatalError;
      if (this.#logon) return this.#logon.facts;
      this.#backoff.throwIfWaiting();
      const { brokerId, user, sslParameters } = this.#options;
      if (!brokerId.trim() || !user.trim()) throw new CisError('invalid', 'A broker ID and a user ID are needed');

      // Each logon has a new token, because the broker may still hold the previous participant, stuck in a call.
      const names = { 'BROKER-ID': brokerId, 'USER-ID': user, TOKEN: `EXXC${randomBytes(12).toString('hex')}` };
      await this.#transport.open(this.timeoutMs);
      steps?.opened(this.#transport.loaded);
      const facts = await handshake(this.#transport, names, sslParameters, this.timeoutMs);
      const password = (await steps?.connected(facts)) ?? this.#options.password;
      const identity = {
        ...names,
        // Without this, an expired logon would become an implicit one without a password, which counts as a failure.
        'FORCE-LOGON': facts.aciVersion >= 6 ? 'Y' : undefined,
        KERNELSECURITY: facts.aciVersion >= 8 ? facts.kernelSecurity : undefined,
      };
      const request = { fields: { ...identity, PASSWORD: password }, timeoutMs: this.timeoutMs };
      const { control } = await aciCall(this.#transport, facts.aciVersion, 'LOGON', request).catch((error) => {
        if (!(error instanceof CisError && error.code?.startsWith(SECURITY_CLASS))) throw error;
        if (error.kind === 'securityUnavailable') throw this.#backoff.begin(error);
        this.#fatalError = new CisError('authentication', error.message, error.code, error.explanation);
        throw this.#fatalError;
      });
      this.#backoff.reset();
      this.receiveLimit = undefined;
      this.#logon = { facts, identity: { ...identity, 'SECURITY-TOKEN': control['SECURITY-TOKEN'] } };
      return facts;
    });
  }

  /** Makes one call, which needs a logon and is never retried. Any ACI error code is thrown as a CisError. */
  call(name: AciFunction, request: AciRequest = {}): Promise<AciReply> {
    return this.#queue.run(async () => {
      if (this.#fatalError) throw this.#fatalError;
      if (!this.#logon) throw new CisError('logon', 'Not logged on to the broker');
      const { facts, identity } = this.#logon;
      const fields = { ...request.fields, ...identity };
      const timeoutMs = Math.min(request.timeoutMs ?? this.timeoutMs + waitMs(String(fields.WAIT)), MAX_TIMER_MS);
      // The security token is carried over from failed calls too, because ordinary ones, such as the end of a list,
      // return a code.
      const onControl = (control: CisRecord) => {
        identity['SECURITY-TOKEN'] = control['SECURITY-TOKEN'];
      };
      try {
        const reply = await aciCall(this.#transport, facts.aciVersion, name, {
          ...request,
          fields,
          timeoutMs,
          onControl,
        });
        if (name === 'LOGOFF') this.#logon = undefined;
        return reply;
      } catch (error) {
        if (!(error instanceof CisError)) throw error;
        if (error.kind === 'authentication') this.#fatalError = error;
        // A time-out without a code is our own, and has closed the transport.
        if (LOGON_ENDING_ERRORS.includes(error.kind) || (error.kind === 'timeout' && !error.code))
          this.#logon = undefined;
        throw error.kind === 'securityUnavailable' ? this.#backoff.begin(error) : error;
      }
    });
  }

  /** Logs off and ignores errors, since the broker drops a silent participant after its inactivity time anyway. */
  async logoff(): Promise<void> {
    await this.call('LOGOFF', { timeoutMs: LOGOFF_TIMEOUT_MS }).catch(() => {});
    this.#logon = undefined;
  }

  /** Logs off if no call is in progress; otherwise that call is rejected. */
  async close(): Promise<void> {
    if (this.#queue.idle) await this.logoff();
    this.#fatalError = new CisError('closed', 'The broker connection was closed');
    this.#logon = undefined;
    await this.#transport.close();
  }
}
