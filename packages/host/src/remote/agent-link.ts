import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { HostError } from '../api/host.ts';
import {
  type AgentInfo,
  type AgentSocket,
  type Reply,
  type Request,
  reply,
  type StreamEvent,
  streamEvent,
} from './protocol.ts';

const ANSWER_MS = 30_000;

/** The link failed, which says nothing about the host's files and processes. */
export class HostUnreachable extends HostError {
  constructor(message: string) {
    super('failed', message);
  }
}

interface Pending {
  request: Request;
  settle(outcome: Reply | Error): void;
  giveUp?: NodeJS.Timeout;
}

/** The console's end of one agent, which lasts while connections come and go. */
export class AgentLink extends EventEmitter<{ changed: [] }> {
  readonly name: string;
  /** The facts that the agent sent when it last connected. */
  facts: AgentInfo | null = null;
  /** How long a command whose reply was lost waits for the agent to return. */
  recoverMs = 20_000;
  readonly streams = new Map<string, (event: StreamEvent) => void>();
  readonly #pending = new Set<Pending>();
  #socket: AgentSocket | null = null;
  #cause = 'has not connected since the console started';

  constructor(name: string) {
    super();
    this.name = name;
    this.setMaxListeners(0);
  }

  /** A message that says why the agent cannot be reached, or null while it can. */
  get outage(): string | null {
    return this.#socket ? null : `The host ${this.name} is unreachable: its agent ${this.#cause}.`;
  }

  /**
   * A message that says what an old agent cannot do. It is null for a current agent, or one that has never connected.
   */
  get limitation(): string | null {
    if (!this.facts || this.facts.features?.includes('ownership')) return null;
    return `The agent on ${this.name} is older than the console. It cannot prove whose a process is, unless the console started it, and cannot run a launcher's commands. Install the console's release there.`;
  }

  connect(socket: AgentSocket, facts: AgentInfo): void {
    if (this.#socket) this.disconnect('is reconnecting');
    this.#socket = socket;
    this.facts = facts;
    socket.on('disconnect', () => this.#socket === socket && this.disconnect('lost its connection'));
    socket.on('event', (id, sent, confirm) => {
      const event = streamEvent.safeParse(sent).data;
      if (this.#socket === socket && event) this.streams.get(String(id))?.(event);
      if (typeof confirm === 'function') confirm();
    });
    for (const pending of this.#pending) this.#send(pending);
    this.emit('changed');
  }

  /** Drops the connection. Commands in flight wait for the agent to reconnect, unless `mayReturn` is false. */
  disconnect(cause: string, mayReturn = true): void {
    this.#socket = null;
    this.#cause = cause;
    for (const pending of this.#pending) {
      const fail = () => pending.settle(this.#failure(pending, `${this.outage}`));
      if (pending.request.once && mayReturn) pending.giveUp ??= setTimeout(fail, this.recoverMs);
      else fail();
    }
    this.emit('changed');
  }

  /**
   * Calls a method of the agent. With `once`, the call is sent again under the same id after a reconnection, and the
   * agent answers from memory if it has already run it.
   */
  call(method: string, args: object, { once = false, takesMs = 0 } = {}): Promise<Reply> {
    if (this.outage) return Promise.reject(new HostUnreachable(this.outage));
    return new Promise((resolve, reject) => {
      const limit = Math.min(ANSWER_MS + takesMs, 2 ** 31 - 1);
      const late = `The agent on ${this.name} did not answer within ${limit / 1000} s.`;
      const timer = setTimeout(() => pending.settle(this.#failure(pending, late)), limit);
      const pending: Pending = {
        request: { id: randomUUID(), method, args, once: once ? this.facts?.run : undefined },
        settle: (outcome) => {
          clearTimeout(timer);
          clearTimeout(pending.giveUp);
          this.#pending.delete(pending);
          if (outcome instanceof Error) reject(outcome);
          else resolve(outcome);
        },
      };
      this.#pending.add(pending);
      this.#send(pending);
    });
  }

  #send(pending: Pending): void {
    clearTimeout(pending.giveUp);
    pending.giveUp = undefined;
    this.#socket?.emit('call', pending.request, (answer: unknown) => {
      const garbled = `The agent on ${this.name} sent an answer that cannot be read.`;
      pending.settle(reply.safeParse(answer).data ?? this.#failure(pending, garbled));
    });
  }

  #failure({ request }: Pending, cause: string): HostUnreachable {
    return new HostUnreachable(request.once ? `${cause} It is unknown whether the command was carried out.` : cause);
  }
}
