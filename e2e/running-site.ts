import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { KindId } from '@exx/config';
import { addBroker, addServer, createInstallation, freePort, type SandboxServer, standInArgv } from '@exx/sandbox';
import { expect, stopChild } from './fixtures.ts';

export const hasSupervisord = () => !spawnSync('supervisord', ['--version']).error;

const supervisorConfig = (folder: string, script: string) => `[unix_http_server]
file=${folder}/supervisor.sock

[supervisord]
nodaemon=true
logfile=${folder}/supervisord.log
pidfile=${folder}/supervisord.pid
childlogdir=${folder}

[rpcinterface:supervisor]
supervisor.rpcinterface_factory=supervisor.rpcinterface:make_main_rpcinterface

[supervisorctl]
serverurl=unix://${folder}/supervisor.sock

[program:payroll]
command=${script}
autorestart=true
`;

const workers = (amount: number) => ({ 'entirex.server.minservers': `${amount}`, 'entirex.server.maxservers': '4' });

/** An installation in `folder`, laid out and launched the vendor's way. No server's file names a user ID. */
export async function layOutSite(folder: string) {
  const root = join(folder, 'softwareag');
  const port = await freePort();
  const brokerId = `127.0.0.1:${port}`;
  await createInstallation(root, { withSiteCopies: false });
  const broker = await addBroker(root, { port });
  // The vendor starts a broker with etbstart, and puts no script beside its attribute file.
  rmSync(join(root, broker.startScript));
  const add = (kind: KindId, name: string, service: string, settings?: Record<string, string>) =>
    addServer(root, { kind, name, brokerId, address: `RPC/${service}/CALLNAT`, settings });
  const orders = await add('RpcServerJava', 'Orders', 'ORDERS', workers(2));
  const replica = await add('RpcServerJava', 'Spare', 'ORDERS', workers(2));
  const pricing = await add('RpcServerC', 'Pricing', 'PRICING');
  const payroll = await add('RpcServerImsConnect', 'Payroll', 'PAYROLL', workers(2));
  const supervisorFile = join(folder, 'supervisord.conf');
  writeFileSync(supervisorFile, supervisorConfig(folder, join(root, payroll.startScript)));

  const children: ChildProcess[] = [];
  const brokerPidFile = join(root, dirname(broker.configFile), 'ETB001.pid');
  const brokerPid = () => (existsSync(brokerPidFile) ? Number(readFileSync(brokerPidFile, 'utf8')) : 0);

  function run([program, ...args]: [string, ...string[]], cwd: string) {
    // A session of its own, as if it had been started from another terminal.
    const child = spawn(program, args, { cwd, detached: true, stdio: 'ignore' });
    children.push(child);
    return child;
  }
  const byHand = ({ kind, configFile }: SandboxServer, ...args: string[]) =>
    run(standInArgv(root, kind, args), join(root, dirname(configFile)));

  async function start() {
    execFileSync(join(root, 'EntireX/bin/etbstart'), [broker.name]);
    await expect.poll(brokerPid).toBeGreaterThan(0);
    run(['supervisord', '-c', supervisorFile], folder);
    return {
      orders: byHand(orders),
      replica: byHand(replica, `-Dentirex.server.properties=${join(root, replica.configFile)}`),
      pricing: byHand(pricing, `CFG=${join(root, pricing.configFile)}`),
    };
  }

  /** `startedSince` is a process that the console has started here. */
  async function stop(startedSince?: number | null) {
    if (startedSince && !children.some(({ pid }) => pid === startedSince)) process.kill(startedSince, 'SIGKILL');
    await Promise.all(children.map(stopChild));
    if (brokerPid()) process.kill(brokerPid(), 'SIGKILL');
  }

  const supervisedPid = () =>
    Number(execFileSync('supervisorctl', ['-c', supervisorFile, 'pid', 'payroll'], { encoding: 'utf8' }));

  const files = { broker, orders, replica, pricing, payroll };
  return { root, brokerId, files, supervisorFile, start, stop, brokerPid, supervisedPid };
}
