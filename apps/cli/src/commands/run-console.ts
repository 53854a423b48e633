import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import type { RunningServer, ServerOptions } from '@exx/server';
import { Command, InvalidArgumentError } from 'commander';

export interface ConsoleFlags {
  data: string;
  port: number;
  host: string;
  tlsCert?: string;
  tlsKey?: string;
  publicUrl?: string;
  allowHost?: string[];
  trustProxy?: string[];
  oidc?: string;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Use a number from 0 to 65535.');
  return Number(text);
}

const collect = (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((each) => each.trim())];

export const consoleCommand = (name: string, dataFolder: string) =>
  new Command(name)
    .option(
      '--data <dir>',
      'folder for the database, the key and the admin token',
      join(homedir(), '.exxc', dataFolder),
    )
    .option('--port <n>', 'port to listen on; 0 takes a free one', parsePort, 8090)
    .option('--host <h>', 'address to listen on', '127.0.0.1')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate, followed by its chain')
    .option('--tls-key <file>', "the certificate's PEM key")
    .option('--public-url <url>', 'the address that people open, such as https://ops.example.com/exx')
    .option('--allow-host <name>', 'a further host name to answer to; repeatable', collect)
    .option(
      '--trust-proxy <address>',
      'believe X-Forwarded-For from this address, subnet or "loopback"; repeatable',
      collect,
    )
    .option('--oidc <file>', 'settings for single sign-on with OpenID Connect');

export async function startConsole(
  { data, port, host, tlsCert, tlsKey, publicUrl, allowHost, trustProxy, oidc }: ConsoleFlags,
  demo?: Pick<ServerOptions, 'extension' | 'loopbackOnly'>,
): Promise<RunningServer> {
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new Error('Give --tls-cert and --tls-key together.');
  const tls = tlsCert === undefined || tlsKey === undefined ? undefined : { certFile: tlsCert, keyFile: tlsKey };
  const edge = { tls, publicUrl, allowHosts: allowHost, trustProxy, oidcFile: oidc };
  // Left alone on a host with much memory, V8 lets the heap grow to four times what is in use.
  setFlagsFromString('--heap-growing-percent=90');
  const { startServer } = await import('@exx/server');
  // This path is relative to the bundle in `apps/cli/dist/`, not to this source file.
  const webFolder = process.env.EXXC_WEB_FOLDER ?? fileURLToPath(new URL('../../web/dist', import.meta.url));
  const options = { dataFolder: data, port, host, webFolder, ...demo, ...edge };
  const server = await startServer(options).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${port} on ${host} is in use. Choose another with --port.`);
  });
  for (const warning of server.warnings) console.error(`Warning: ${warning}`);
  return server;
}

export const describeAddress = ({ url, services: { site } }: RunningServer) =>
  site.url === url ? url : `${site.url} (listening on ${url})`;

/**
 * Resolves at the first signal. The handlers stay because npm repeats Ctrl-C, which must not cut the clean-up short.
 */
export const shutdownRequested = () =>
  new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
