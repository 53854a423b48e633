import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { CookieOptions } from 'express';

export interface SiteAddressOptions {
  host: string;
  tls?: { certFile: string; keyFile: string };
  /** Where browsers find the console, if not where it listens. Its path is the prefix. */
  publicUrl?: string;
  /** Further names that requests may be addressed to. */
  allowHosts?: string[];
}

function nameOf(host: string): string | null {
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
  /** What people open, with the prefix and without a final slash. */
  readonly url: string;
  /** Where the console itself listens. */
  readonly localUrl: string;
  /** Such as `/exx`; empty at the root. */
  readonly prefix: string;
  /** Whether browsers use TLS, to the console or to its proxy. */
  readonly secure: boolean;
  readonly cookieOptions: CookieOptions;
  /** Whether `url` was given, and not worked out from where the console listens. */
  readonly hasPublicUrl: boolean;
  readonly #publicOrigin: string | undefined;
  readonly #names: Set<string | null>;

  constructor({ host, tls, publicUrl, allowHosts = [] }: SiteAddressOptions, port: number) {
    const reachable = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
    this.localUrl = `${tls ? 'https' : 'http'}://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
    const outer = publicUrl === undefined ? undefined : parsePublicUrl(publicUrl);
    this.#publicOrigin = outer?.origin;
    this.hasPublicUrl = outer !== undefined;
    this.prefix = outer?.pathname.replace(/\/$/, '') ?? '';
    this.url = outer ? outer.origin + this.prefix : this.localUrl;
    this.secure = this.url.startsWith('https:');
    this.cookieOptions = { httpOnly: true, sameSite: 'strict', secure: this.secure, path: this.prefix || '/' };
    const odd = allowHosts.find((name) => nameOf(name) === null);
    if (odd !== undefined) throw new Error(`--allow-host takes a host name such as exx.example.com, not "${odd}".`);
    this.#names = new Set(['localhost', host, hostname(), outer?.host ?? host, ...allowHosts].map(nameOf));
  }

  /** Against DNS rebinding, which needs a name: a page cannot make an address mean another machine. */
  isOwnHost({ host }: IncomingHttpHeaders): boolean {
    // Only programs, such as a load balancer's HTTP/1.0 check, send none.
    if (host === undefined) return true;
    const name = nameOf(host);
    return name !== null && (isIP(name) !== 0 || this.#names.has(name));
  }

  /** Programs send neither header; browsers send Origin on changes and sockets. */
  isOwnOrigin({ origin, host, 'sec-fetch-site': from }: IncomingHttpHeaders): boolean {
    if (from === 'cross-site' || from === 'same-site') return false;
    if (origin === undefined || origin === this.#publicOrigin) return true;
    if (!URL.canParse(origin)) return false;
    const page = new URL(origin);
    // The public name over plain HTTP is another origin, which anyone on the network can play.
    return page.host === host?.toLowerCase() && `https://${page.host}` !== this.#publicOrigin;
  }

  /** A proxy may pass the prefix on or take it off. */
  stripPrefix(request: IncomingMessage): void {
    const { url = '' } = request;
    const rest = url.slice(this.prefix.length);
    if (this.prefix && url.startsWith(this.prefix) && /^([/?]|$)/.test(rest)) request.url = rest.replace(/^\/?/, '/');
  }
}
