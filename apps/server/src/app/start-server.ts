import { type Logger, pino } from 'pino';
import { prepareFirstStart } from '../access/auth/first-start.ts';
import { FIRST_USER } from '../access/auth/users.ts';
import type { FeatureParts } from '../platform/feature.ts';
import { SiteAddress, type SiteAddressOptions } from '../platform/http/site-address.ts';
import type { Startable } from '../platform/startable.ts';
import { features } from './features.ts';
import { type AppOptions, createApp } from './http/app.ts';
import { rejectForeignHosts } from './http/host-check.ts';
import { listen } from './http/listen.ts';
import { createSockets, handleEvents } from './http/sockets.ts';
import { createServices, type ServiceOptions, type Services, startOrder } from './services.ts';

export interface ServerOptions extends SiteAddressOptions, AppOptions, ServiceOptions {
  port: number;
  log?: Logger;
  /**
   * The extension opens before the first request is answered, so "ready" includes it. It closes before the database.
   */
  extension?: { open(services: Services): Promise<void>; close(services: Services): Promise<void> };
}

export interface RunningServer {
  /** The address that the server listens on. People open `services.site.url`. */
  url: string;
  warnings: string[];
  services: Services;
  /** A one-time link that signs in as the first user. */
  signInLink(): Promise<string>;
  needsSignInLink(): Promise<boolean>;
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  // Listen first, so that a port in use fails before anything else has started.
  const { http, port, warnings } = await listen(options);
  const cleanUps: (() => unknown)[] = [() => http.close().closeAllConnections()];
  async function close(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }
  async function start(part: Startable): Promise<void> {
    cleanUps.push(() => part.stop?.());
    await part.start?.();
  }

  try {
    // A log that cannot be written, as on a full disk, must not end the console.
    const log = options.log ?? pino(pino.destination({ dest: 2, sync: true }).on('error', () => {}));
    const site = new SiteAddress(options, port);
    const services = createServices(options, site, log);
    cleanUps.push(() => services.store.destroy());
    await prepareFirstStart(services);
    for (const service of startOrder(services)) await start(service);

    const sockets = createSockets(services);
    let socketsClosed: Promise<void> | undefined;
    // Awaited only after the features have closed, since the agents' connections last until then.
    cleanUps.push(() => Promise.race([socketsClosed, new Promise((done) => setTimeout(done, 1000).unref())]));
    const parts: FeatureParts[] = [];
    for (const feature of features) {
      const part = feature(services, sockets);
      parts.push(part);
      await start(part);
    }
    cleanUps.push(() => options.extension?.close(services));
    await options.extension?.open(services);

    const app = createApp(services, Object.assign({}, ...parts.map(({ routes }) => routes)), options);
    handleEvents(sockets, Object.assign({}, ...parts.map(({ events }) => events)), services);
    sockets.attach(http.removeAllListeners('request').on('request', app));
    for (const part of parts) part.attach?.(http);
    rejectForeignHosts(http, site);
    cleanUps.push(() => {
      socketsClosed = sockets.close();
      http.closeAllConnections();
    });

    return {
      url: site.localUrl,
      warnings,
      services,
      // The secret is in the fragment, which browsers do not send, so it reaches no server or proxy log.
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
