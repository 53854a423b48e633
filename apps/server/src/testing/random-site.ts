import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CisClient } from '@exx/cis';
import type { InstanceRef, LauncherSetting } from '@exx/contract';
import { addServer, type SandboxServer, setFault } from '@exx/sandbox';
import { expect, onTestFinished } from 'vitest';
import { type LaidOutServer, startByHand, startBystander, startPair, startSupervised } from './random-site-launches.ts';
import type { HandStart, ServerPlan, SitePlan } from './random-site-plan.ts';
import { siteProcesses } from './random-site-processes.ts';
import { startConsole } from './test-console.ts';
import { startEstate } from './test-estate.ts';

export interface SiteServer extends ServerPlan, LaidOutServer {
  files: SandboxServer;
  content: Buffer;
  /** Null while the console has not adopted the server. */
  ref: InstanceRef | null;
  commands?: LauncherSetting;
  /** The last process that was started by hand, which may have ended. */
  byHand?: { pid: number; form: HandStart };
  wasKilled?: boolean;
}

export type Site = Awaited<ReturnType<typeof buildSite>>;

/** An ordinary round waits only for `respawnWatchMs` in full. The longer time-outs allow for a busy machine. */
const timeouts = { surveyMs: 0, respawnWatchMs: 700, registerMs: 10_000, quiesceMs: 5000, terminateMs: 5000 };

/** Every server has two threads: two workers, or one worker and an attach server. */
const THREADS = 2;

function settingsOf({ kind, userId, fixedWorkers }: ServerPlan): Record<string, string> {
  if (kind === 'RpcServerC')
    return { workermodel: fixedWorkers ? '(FIXED,2)' : '(SCALE,1,4)', ...(userId && { userid: userId }) };
  return {
    'entirex.server.fixedservers': fixedWorkers ? 'yes' : 'no',
    'entirex.server.minservers': fixedWorkers ? '2' : '1',
    'entirex.server.maxservers': fixedWorkers ? '2' : '4',
    ...(userId && { 'entirex.server.userid': userId }),
  };
}

/** Lays the site out and starts what runs without the console. Nothing is adopted yet. */
export async function buildSite(plan: SitePlan) {
  const { cisVersion, keepsDeadServers, held } = plan;
  const estate = await startEstate({ broker: { cisVersion, keepsDeadServers }, server: { timeouts } });
  const { root, dataFolder } = estate;
  const { brokerId, port } = estate.broker;
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'ORACLE' });
  onTestFinished(() => cis.close());
  const registered = async () => (await cis.info('SERVER')).items;
  if (held) await estate.hold({ ...held, workers: THREADS });
  const heldWorkers = (await registered()).map(({ SEQNO }) => SEQNO);

  const servers: SiteServer[] = [];
  for (const server of plan.servers) {
    const files = await addServer(root, { ...server, brokerId, settings: settingsOf(server) });
    const path = join(root, files.configFile);
    servers.push({ ...server, root, files, path, folder: dirname(path), content: readFileSync(path), ref: null });
  }

  const processes = () => siteProcesses(root, port);
  const processesOf = (server: SiteServer, all = processes()) =>
    all.filter(({ isServer, folder }) => isServer && folder === server.folder);
  const formOf = (server: SiteServer, all = processes()) =>
    processesOf(server, all).some(({ pid }) => pid === server.byHand?.pid) ? server.byHand?.form : undefined;
  const untilServing = (server: SiteServer) =>
    expect
      .poll(() => processesOf(server).map(({ connections }) => connections.length), {
        message: `${server.name} serves`,
      })
      .toEqual([THREADS]);

  async function runByHand(server: SiteServer, form: HandStart): Promise<void> {
    const logLength = () => readFileSync(join(server.folder, 'server.log'), { encoding: 'utf8', flag: 'a+' }).length;
    const before = logLength();
    await setFault(server.path, form === 'hung' ? 'hang-before-logon' : null);
    startByHand(server, form);
    if (form === 'hung') await expect.poll(logLength).toBeGreaterThan(before);
    else await untilServing(server);
    server.byHand = { pid: Number(processesOf(server)[0]?.pid), form };
  }

  const bystanders = new Map<number, string>();
  const [first, second] = servers.filter(({ begins }) => begins === 'paired');
  if (first && second) startPair(first, second);
  await Promise.all(
    servers.map((server) => {
      const { name, begins, bystander } = server;
      if (bystander) bystanders.set(startBystander(server, bystander), `The ${bystander} beside ${name}`);
      if (begins === 'stopped' || begins === 'console') return undefined;
      if (begins !== 'supervised') return begins === 'paired' ? untilServing(server) : runByHand(server, begins);
      const { pid, launcher } = startSupervised(server);
      bystanders.set(pid, `The supervisor of ${name}`);
      if (server.launcher === 'commands') server.commands = launcher;
      return untilServing(server);
    }),
  );

  const site = {
    plan,
    root,
    servers,
    /** A description of each bystander process, by process id. */
    bystanders,
    /** The SEQNOs of the held workers. */
    heldWorkers,
    console: estate as Awaited<ReturnType<typeof startConsole>>,
    registered,
    processes,
    processesOf,
    /** How the server's current process was started, if it was started by hand. */
    formOf,
    untilServing,
    runByHand,
    async restartConsole(): Promise<void> {
      await site.console.close();
      site.console = await startConsole({ dataFolder, timeouts });
    },
  };
  return site;
}
