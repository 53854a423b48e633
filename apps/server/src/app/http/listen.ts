import { createPrivateKey, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../platform/errors/refusal.ts';
import type { SiteAddressOptions } from '../../platform/http/site-address.ts';
import { isLoopback } from '../../platform/loopback.ts';

function readPem<Parsed>(file: string, what: string, parse: (pem: string) => Parsed) {
  let pem: string;
  try {
    pem = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw new Error(`The TLS ${what} ${file} cannot be read: ${messageOf(error)}`);
  }
  if (pem.includes('ENCRYPTED') && what === 'key') {
    throw new Error(`The TLS key ${file} has a passphrase. Give a key without one, readable only by this user.`);
  }
  try {
    return { pem, parsed: parse(pem) };
  } catch {
    throw new Error(`${file} holds no TLS ${what} in PEM form.`);
  }
}

function readTls({ certFile, keyFile }: NonNullable<SiteAddressOptions['tls']>) {
  const cert = readPem(certFile, 'certificate', (pem) => new X509Certificate(pem));
  const key = readPem(keyFile, 'key', createPrivateKey);
  if (!cert.parsed.checkPrivateKey(key.parsed)) {
    throw new Error(`The key ${keyFile} does not belong to the first certificate in ${certFile}.`);
  }
  return { cert: cert.pem, key: key.pem, validTo: new Date(cert.parsed.validTo) };
}

export function exposureWarning(address: string): string | null {
  if (isLoopback(address)) return null;
  return `The console listens on ${address} without TLS, so passwords and tokens cross the network in the clear. Use --tls-cert and --tls-key, or listen on 127.0.0.1 behind a proxy.`;
}

/** Answers 503 until the caller replaces the request listener. */
export async function listen({ host, port, tls }: SiteAddressOptions & { port: number }) {
  const starting: RequestListener = (_request, response) =>
    response.writeHead(503, { 'Retry-After': 1 }).end('Starting\n');
  const keyPair = tls && readTls(tls);
  const http: Server = keyPair
    ? createTlsServer({ cert: keyPair.cert, key: keyPair.key, minVersion: 'TLSv1.2' }, starting)
    : createServer(starting);
  await once(http.listen(port, host), 'listening');
  const bound = http.address() as AddressInfo;
  const expired =
    keyPair && keyPair.validTo < new Date() && `The TLS certificate expired at ${keyPair.validTo.toISOString()}.`;
  const warning = keyPair ? expired : exposureWarning(bound.address);
  return { http, port: bound.port, warnings: warning ? [warning] : [] };
}
