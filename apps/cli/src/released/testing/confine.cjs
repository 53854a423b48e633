// Preloaded into every process that writes or opens recorded data. Stored ports and process ids mean nothing on the
// machine that opens them later, so the process may reach only the ports that it is given, and signal only its children.
const childProcess = require('node:child_process');
const { appendFileSync } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const net = require('node:net');
const os = require('node:os');

const { ports, clockOffsetMs, refusalsFile } = JSON.parse(process.env.EXXC_TEST_CONFINEMENT);

function refuse(what) {
  appendFileSync(refusalsFile, `${what}\n`);
  return Object.assign(new Error(`Refused to ${what}`), { code: 'EPERM' });
}

const { connect } = net.Socket.prototype;
net.Socket.prototype.connect = function (...args) {
  const [options, listener] = Array.isArray(args[0]) ? args[0] : net._normalizeArgs(args);
  const port = options.host === '127.0.0.1' && ports[options.port];
  if (port) return connect.call(this, { ...options, port }, listener ?? undefined);
  const error = refuse(`connect to ${options.path ?? `${options.host}:${options.port}`}`);
  process.nextTick(() => this.destroy(error));
  return this;
};

const children = new Set();
const { spawn } = childProcess.ChildProcess.prototype;
childProcess.ChildProcess.prototype.spawn = function (options) {
  const result = spawn.call(this, options);
  children.add(this.pid);
  return result;
};
const { kill } = process;
process.kill = (pid, signal) => {
  // Signal 0 only asks whether the process exists.
  if (signal !== 0 && !children.has(Math.abs(pid))) throw refuse(`signal process ${pid}`);
  return kill.call(process, pid, signal);
};

// The recording names no real machine.
os.hostname = () => 'app01.example';
os.networkInterfaces = () => ({ lo: [{ address: '127.0.0.1', family: 'IPv4', internal: true }] });
syncBuiltinESMExports();

// Sessions, tokens and maintenance windows would otherwise expire as the recording ages.
const RealDate = Date;
const now = () => RealDate.now() + clockOffsetMs;
globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  get: (target, key) => (key === 'now' ? now : target[key]),
});
