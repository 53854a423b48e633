import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { installDependencies, root } from './toolchain.js';

const HOST = '127.0.0.1';
const { values: flags } = parseArgs({
  options: {
    port: { type: 'string', default: '8090' },
    data: { type: 'string', default: join(root, '.exxc', 'dev') },
  },
});

installDependencies();
// A fresh clone has these only now.
const esbuild = await import('esbuild');
const vite = await import('vite');
const { bundleOptions, programs, writeOutput } = await import('./bundle.js');

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The web's table of who may call which route is taken from the contract when Vite starts. */
const restartWithContract = {
  name: 'restart-with-contract',
  handleHotUpdate({ file, server }) {
    if (!file.startsWith(join(root, 'packages/contract'))) return undefined;
    void server.restart();
    // The page reloads by itself once Vite is back.
    return [];
  },
};

/** Serves the web with hot reload, and passes the API and the sockets on to the demo. */
async function startWeb(demoPort) {
  process.env.EXXC_URL = `http://${HOST}:${demoPort}`;
  const logger = vite.createLogger('info', { allowClearScreen: false });
  const web = await vite.createServer({
    root: join(root, 'apps/web'),
    // The port is the first free one from --port on.
    server: { host: HOST, port: Number(flags.port) },
    plugins: [restartWithContract],
    customLogger: {
      ...logger,
      // An open page keeps asking while the demo restarts.
      error: (message, options) => /proxy (socket )?error/.test(message) || logger.error(message, options),
    },
  });
  await web.listen();
  // Vite's own handler would exit before the demo has ended its sandbox.
  process.removeAllListeners('SIGTERM');
  return web;
}

const demoPort = await freePort();
const web = await startWeb(demoPort);
const address = `http://${HOST}:${web.httpServer.address().port}`;
// Apart from the package's build, which tests may be running. Programs find each other in a folder named dist.
const buildFolder = join(root, '.exxc', `dev-build-${process.pid}`);
const outdir = join(buildFolder, 'dist');

let demo;
let hasPrintedLink = false;
let isEnding = false;

function startDemo() {
  const options = ['--data', resolve(flags.data), '--port', String(demoPort), '--public-url', address];
  const child = spawn(process.execPath, ['--enable-source-maps', join(outdir, 'exxc.js'), 'demo', ...options], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  createInterface(child.stdout).on('line', (line) => {
    if (line.includes('#link=')) {
      const welcome = `\nEXX Console (development) is running at ${address}\nSign in once with this link:\n${line}\n`;
      console.log(hasPrintedLink ? 'The server has restarted.' : welcome);
      hasPrintedLink = true;
    } else if (!/^(EXX Console \(demo\)|Sign in once)/.test(line)) console.log(line);
  });
  const closed = once(child, 'close').then(() => {
    if (!child.killed && !isEnding) console.error('The server has ended. It starts again when you save a change.');
  });
  return {
    stop() {
      child.kill();
      return closed;
    },
  };
}

let restarts = Promise.resolve();
let newestDigest;

/** After a failed build, which esbuild reports itself, the last good server keeps running. */
function restartAfter({ errors, outputFiles }) {
  if (errors.length > 0) return void console.error('The server was not rebuilt. Mend the error and save.');
  const digest = createHash('sha256')
    .update(outputFiles.map(({ hash }) => hash).join())
    .digest('hex');
  if (digest === newestDigest) return void console.log('The server builds, and has not changed.');
  newestDigest = digest;
  const isWanted = () => digest === newestDigest && !isEnding;
  restarts = restarts.then(async () => {
    if (!isWanted()) return;
    console.log(demo ? 'Restarting the server…' : 'Starting the demo…');
    await demo?.stop();
    await writeOutput(outputFiles, outdir);
    if (isWanted()) demo = startDemo();
  });
}

const bundler = await esbuild.context({
  ...bundleOptions(programs, outdir),
  sourcemap: true,
  logLevel: 'warning',
  plugins: [{ name: 'restart', setup: (build) => build.onEnd(restartAfter) }],
});

async function end() {
  // npm repeats a terminal's Ctrl-C.
  if (isEnding) return;
  isEnding = true;
  await restarts;
  await Promise.all([demo?.stop(), esbuild.stop()]);
  rmSync(buildFolder, { recursive: true, force: true });
  process.exit();
}
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, end);
await bundler.watch();
