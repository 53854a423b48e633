import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { CookieOptions } from 'express';

export interface SiteAddressOptions {
  host: string;
  tls?: { certFile: string; keyFile: string };
  /** The URL that browsers use, if it differs from the listening address. Its path becomes the path prefix. */
  publicUrl?: string;
  /** Further host names that the console accepts in the Host header. */
  allowHosts?: string[];
}

function parseHostName(host: string): string | null {
  if (!/^[\w.:[\]-]+$/.test(host) || !URL.canParse(`http://${host}`)) return null;
  return new URL(`http://${host}`).hostname.replace(/^\[|[\].]$/g, '');
}

function parsePublicUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  const plain = url && !url.username && !url.password && !url.search && !url.hash;
  if (plain && /^https?:$/.test(url.protocol) && /^(\/[\w.~-]+)*\/?$/.test(url.pathname)) {
    if (!/^\/(api|assets|healthz|metrics|socket\.io)(\/|$)/.test(url.pathname)) return url;
    throw new Error(`The path of --public-url cannot be ${url.pathname}, which the console uses itself.`);
  }
  throw new Error('Give --public-url as https://host or https://host/path, without a user, query or fragment.');
}

/** Where browsers find the console, and which requests are meant for it. */
export class SiteAddress {
  /** The URL that people open, with the path prefix and without a trailing slash. */
  readonly url: string;
  /** Where the console itself listens. */
  readonly localUrl: string;
  /** The path prefix, such as `/exx`. It is empty when the console is served at the root. */
  readonly prefix: string;
  /** Whether browsers use TLS, to the console or to its proxy. */
  readonly secure: boolean;
  readonly cookieOptions: CookieOptions;
  /** Whether `url` was given, and not worked out from where the console listens. */
  readonly hasPublicUrl: boolean;
  readonly #publicOrigin: string | undefined;
  readonly #allowedHostNames: Set<string | null>;

  constructor({ host, tls, publicUrl, allowHosts = [] }: SiteAddressOptions, port: number) {
    const reachable = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
    this.localUrl = `${tls ? 'https' : 'http'}://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
    const parsedPublicUrl = publicUrl === undefined ? undefined : parsePublicUrl(publicUrl);
    this.#publicOrigin = parsedPublicUrl?.origin;
    this.hasPublicUrl = parsedPublicUrl !== undefined;
    this.prefix = parsedPublicUrl?.pathname.replace(/\/$/, '') ?? '';
    this.url = parsedPublicUrl ? parsedPublicUrl.origin + this.prefix : this.localUrl;
    this.secure = this.url.startsWith('https:');
    this.cookieOptions = { httpOnly: true, sameSite: 'strict', secure: this.secure, path: this.prefix || '/' };
    const invalidHost = allowHosts.find((name) => parseHostName(name) === null);
    if (invalidHost !== undefined)
      throw new Error(`--allow-host takes a host name such as exx.example.com, not "${invalidHost}".`);
    this.#allowedHostNames = new Set(
      ['localhost', host, hostname(), parsedPublicUrl?.host ?? host, ...allowHosts].map(parseHostName),
    );
  }

  /** Guards against DNS rebinding. Any IP address passes, because a page can only rebind a name to another machine. */
  isOwnHost({ host }: IncomingHttpHeaders): boolean {
    // Only programs, such as a load balancer's HTTP/1.0 check, send no Host header.
    if (host === undefined) return true;
    const name = parseHostName(host);
    return name !== null && (isIP(name) !== 0 || this.#allowedHostNames.has(name));
  }

  /**
   * Rejects requests from pages of other sites. Programs send neither Origin nor Sec-Fetch-Site, so they pass. Browsers
   * send Origin with every change and socket connection.
   */
  isOwnOrigin({ origin, host, 'sec-fetch-site': fetchSite }: IncomingHttpHeaders): boolean {
    if (fetchSite === 'cross-site' || fetchSite === 'same-site') return false;
    if (origin === undefined || origin === this.#publicOrigin) return true;
    if (!URL.canParse(origin)) return false;
    const page = new URL(origin);
    // The public name over plain HTTP is a different origin, which anyone on the network can impersonate.
    return page.host === host?.toLowerCase() && `https://${page.host}` !== this.#publicOrigin;
  }

  /** Removes the path prefix if the request has it. Some proxies pass the prefix on, and others strip it. */
  stripPrefix(request: IncomingMessage): void {
    const { url = '' } = request;
    const rest = url.slice(this.prefix.length);
    if (this.prefix && url.startsWith(this.prefix) && /^([/?]|$)/.test(rest)) request.url = rest.replace(/^\/?/, '/');
  }
}
