import { randomUUID } from 'node:crypto';
import { CisError, type CisErrorKind, type Frame, type Transport } from '@exx/cis';
import { type AgentLink, HostUnreachable } from '@exx/host/remote';
import { z } from 'zod';
import { messageOf } from '../../platform/errors/refusal.ts';

/** How long the agent lets its stub process take to start. */
const START_MS = 30_000;
/** The kinds of error with which a transport can fail. */
const TRANSPORT_ERROR_KINDS: CisErrorKind[] = ['stub', 'timeout', 'closed', 'unreachable'];

const buffer = z.instanceof(Buffer);
const frame = z.object({ control: buffer, send: buffer, receive: buffer, errorText: buffer, returnValue: z.number() });

/** The link to the agent failed, which says nothing about the broker behind it. */
export class AgentUnreachable extends CisError {
  constructor(message: string) {
    super('unreachable', message);
  }
}

/** Carries the ACI buffers to the stub on an agent's host. A call is never sent a second time. */
export class AgentTransport implements Transport {
  loaded: string | undefined;
  readonly #session = randomUUID();
  readonly #link: () => AgentLink;
  readonly #library: string | undefined;
  #interrupt: ((error: CisError) => void) | undefined;

  constructor(link: () => AgentLink, library?: string) {
    this.#link = link;
    this.#library = library;
  }

  async open(timeoutMs: number): Promise<void> {
    this.loaded = String(
      await this.#callAgent('openStub', { library: this.#library, timeoutMs }, timeoutMs + START_MS),
    );
  }

  async call(control: Buffer, send: Buffer, timeoutMs: number): Promise<Frame> {
    const { data } = frame.safeParse(await this.#callAgent('callStub', { control, send, timeoutMs }, timeoutMs));
    if (!data) throw new CisError('stub', "The agent's answer holds no ACI buffers.");
    return data;
  }

  async close(): Promise<void> {
    this.#interrupt?.(new CisError('closed', 'The broker connection was closed'));
    // This is not awaited: an agent that misses the message ends the stub when its connection closes.
    if (this.#interrupt) this.#callAgent('closeStub', {}, 0).catch(() => {});
  }

  async #callAgent(method: string, args: object, takesMs: number): Promise<unknown> {
    const { result, error } = await new Promise<Awaited<ReturnType<AgentLink['call']>>>((resolve, reject) => {
      this.#interrupt = reject;
      this.#link()
        .call(method, { ...args, session: this.#session }, { takesMs })
        .then(resolve, reject);
    }).catch((cause: unknown) => {
      if (cause instanceof HostUnreachable) throw new AgentUnreachable(cause.message);
      throw cause instanceof CisError ? cause : new CisError('unreachable', messageOf(cause));
    });
    if (error) throw new CisError(TRANSPORT_ERROR_KINDS.find((kind) => kind === error.code) ?? 'stub', error.message);
    return result;
  }
}
