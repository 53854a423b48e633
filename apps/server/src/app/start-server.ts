import { type Logger, pino } from 'pino';
import type { AuditLimits } from '../access/audit/retention.ts';
import { prepareFirstStart } from '../access/auth/first-start.ts';
import { FIRST_USER } from '../access/auth/users.ts';
import type { FeatureParts } from '../platform/feature.ts';
import { features } from './features.ts';
import { createApp } from './http/app.ts';
import { guardEntrance } from './http/entrance.ts';
import { listen } from './http/listen.ts';
import { Site } from '../platform/http/site.ts';
import { createSockets, handleEvents } from './http/sockets.ts';
import { closeServices, createServices, loadServices, type Services, type Timeouts } from './services.ts';

export interface ServerOptions {
  dataFolder: string;
  host: string;
  port: number;
  tls?: { certFile: string; keyFile: string };
  /** Where browsers find the console, if not where it listens. Its path is the prefix. */
  publicUrl?: string;
  /** Further names that requests may be addressed to. */
  allowHosts?: string[];
  /** Addresses or subnets of the proxies whose X-Forwarded-For is believed. */
  trustProxy?: string[];
  /** The settings for OpenID Connect. */
  oidcFile?: string;
  auditLimits?: Partial<AuditLimits>;
  /** The built dashboard. */
  webFolder?: string;
  log?: Logger;
  timeouts?: Partial<Timeouts>;
  /** Opened before the first request is answered, so that "ready" includes it, and closed before the database. */
  extension?: { open(services: Services): Promise<void>; close(services: Services): Promise<void> };
}

export interface RunningServer {
  /** Where it listens; `services.site.url` is what people open. */
  url: string;
  warnings: string[];
  services: Services;
  /** A one-time link that signs in as the first user. */
  signInLink(): Promise<string>;
  needsSignInLink(): Promise<boolean>;
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  // First of all: a port in use must fail before anything is started.
  const { http, port, warnings } = await listen(options);
  const cleanUps: (() => unknown)[] = [() => http.close().closeAllConnections()];
  async function close(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }

  try {
    // A log that cannot be written, as on a full disk, must not end the console.
    const log = options.log ?? pino(pino.destination({ dest: 2, sync: true }).on('error', () => {}));
    const site = new Site(options, port);
    const services = createServices(options, site, log);
    cleanUps.push(() => closeServices(services));
    await prepareFirstStart(services);
    await loadServices(services);

    const sockets = createSockets(services);
    let socketsClosed: Promise<void> | undefined;
    // Awaited only after the features have closed, since the agents' connections last until then.
    cleanUps.push(() => Promise.race([socketsClosed, new Promise((done) => setTimeout(done, 1000).unref())]));
    const parts: FeatureParts[] = [];
    for (const feature of features) {
      const part = await feature(services, sockets);
      parts.push(part);
      cleanUps.push(() => part.close?.());
    }
    cleanUps.push(() => options.extension?.close(services));
    await options.extension?.open(services);

    const app = createApp(services, Object.assign({}, ...parts.map(({ routes }) => routes)), options.webFolder);
    handleEvents(sockets, Object.assign({}, ...parts.map(({ events }) => events)), services);
    sockets.attach(http.removeAllListeners('request').on('request', app));
    for (const part of parts) part.attach?.(http);
    guardEntrance(http, site);
    cleanUps.push(() => {
      socketsClosed = sockets.close();
      http.closeAllConnections();
    });

    return {
      url: site.localUrl,
      warnings,
      services,
      // In the fragment, which browsers send to no server and no proxy log.
      signInLink: async () =>
        `${site.url}/sign-in#link=${(await services.credentials.issue('link', FIRST_USER)).secret}`,
      needsSignInLink: async () => (await services.users.find(FIRST_USER))?.passwordHash === null,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
