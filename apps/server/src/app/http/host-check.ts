import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ApiProblem } from '@exx/contract';
import type { SiteAddress } from '../../platform/http/site-address.ts';

const foreignHost: ApiProblem = {
  type: 'about:blank',
  title: 'Misdirected Request',
  status: 421,
  code: 'foreign-host',
  detail: 'The console does not answer to this host name. Start it with --public-url or --allow-host for that name.',
};

/** Wraps every listener that the server has so far. Middleware would not do, because Socket.IO bypasses Express. */
export function rejectForeignHosts(http: Server, site: SiteAddress): void {
  function wrapListeners<Reply>(event: 'request' | 'upgrade', refuse: (reply: Reply) => void) {
    const listeners = http.listeners(event);
    http.removeAllListeners(event).on(event as string, (request: IncomingMessage, reply: Reply, head?: Buffer) => {
      if (!site.isOwnHost(request.headers)) return refuse(reply);
      site.stripPrefix(request);
      for (const listener of listeners) listener.call(http, request, reply, head);
    });
  }
  wrapListeners<ServerResponse>('request', (response) =>
    response.writeHead(421, { 'Content-Type': 'application/problem+json' }).end(JSON.stringify(foreignHost)),
  );
  wrapListeners<Duplex>('upgrade', (socket) =>
    socket
      .on('error', () => {})
      .end('HTTP/1.1 421 Misdirected Request\r\nConnection: close\r\n\r\n', () => socket.destroy()),
  );
}
