import type { Server as HttpServer } from 'node:http';
import { type AgentFacts, agentFacts, greeting, LINK_PATH, MAX_MESSAGE_BYTES, PROTOCOL } from '@exx/host/remote';
import { Server, type Socket } from 'socket.io';
import { version } from '../../../../../package.json';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import type { Agents } from './agents.ts';
import type { AgentServices } from './services.ts';

/** Limits the connections that have not authenticated yet, because each may send one message of the full size. */
const MAX_UNAUTHENTICATED = 16;
const LAST_SEEN_INTERVAL_MS = 60_000;

/** An error that makes the agent give up. After any other error it tries again. */
const refusal = (kind: string, message: string) => Object.assign(new Error(message), { data: { refusal: kind } });

/** The socket server that agents connect to. */
export function createAgentSockets({ installations, log }: AgentServices, agents: Agents) {
  const connected = new Map<string, Socket>();
  const server: Server = new Server({
    path: LINK_PATH,
    serveClient: false,
    transports: ['websocket'],
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    connectTimeout: 5000,
    pingInterval: 5000,
    pingTimeout: 10_000,
    // Only browsers send an Origin header, and an agent is never a browser.
    allowRequest: ({ headers }, decide) =>
      decide(null, !headers.origin && server.engine.clientsCount - connected.size < MAX_UNAUTHENTICATED),
  });

  async function authenticate({ handshake: { auth } }: Socket): Promise<{ name: string; facts: AgentFacts }> {
    const hello = greeting.safeParse(auth).data;
    if (!hello) throw refusal('invalid', "The console cannot read this agent's greeting.");
    const protocolMatches = hello.protocol === PROTOCOL;
    if (protocolMatches && hello.token) await agents.join(hello.token, hello.credential);
    const name = await agents.identify(hello.credential);
    if (!protocolMatches) {
      const message = `The agent (release ${hello.version}) speaks protocol ${hello.protocol}, and the console (release ${version}) speaks ${PROTOCOL}. Install the console's release on the agent's host.`;
      if (name) agents.problems.set(name, message);
      throw refusal('version', message);
    }
    if (!name) {
      const cause = hello.token ? 'The join token is wrong, used or expired.' : 'This agent was revoked or replaced.';
      throw refusal('unknown', `${cause} Get a new token on the console's Installations page.`);
    }
    const facts = agentFacts.safeParse(auth.facts).data;
    if (!facts) throw refusal('invalid', "The console cannot read this agent's account of its host.");
    return { name, facts };
  }

  const recordLastSeen = (name: string, facts?: string) =>
    agents
      .update(name, { lastSeen: new Date().toISOString(), facts })
      .catch((err: unknown) => log.warn({ err, agent: name }, 'An agent could not be recorded'));

  server.use((socket, next) =>
    authenticate(socket).then(
      (agent) => {
        socket.data = agent;
        next();
      },
      (error: Error) => {
        log.warn({ from: socket.handshake.address, cause: error.message }, 'An agent was turned away');
        next(error);
      },
    ),
  );

  server.on('connection', (socket) => {
    const { name, facts } = socket.data as Awaited<ReturnType<typeof authenticate>>;
    // The former connection may be dead without anyone having noticed.
    connected.get(name)?.disconnect(true);
    connected.set(name, socket);
    agents.problems.delete(name);
    installations.link(name).connect(socket, facts);
    log.info({ agent: name, from: socket.handshake.address }, 'An agent connected');
    void recordLastSeen(name, JSON.stringify(facts));
    socket.on('disconnect', (reason) => {
      connected.delete(name);
      log.info({ agent: name, reason }, 'An agent disconnected');
      void recordLastSeen(name);
    });
  });

  const lastSeenUpdates = new PeriodicTask({
    pauseMs: LAST_SEEN_INTERVAL_MS,
    run: () => Promise.all([...connected.keys()].map((name) => recordLastSeen(name))),
    log,
    failureMessage: 'The connected agents could not be recorded',
  });

  return {
    start: () => lastSeenUpdates.start(),
    attach: (http: HttpServer) => void server.attach(http),
    disconnect: (name: string) => void connected.get(name)?.disconnect(true),
    stop(): Promise<void> {
      // Not `server.close()`, which would wait for the HTTP server.
      server.engine?.close();
      return lastSeenUpdates.stop();
    },
  };
}
