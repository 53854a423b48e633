import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client, InstanceRef } from '@exx/contract';
import { createLocalHost } from '@exx/host';
import { addServer, createInstallation, startBroker } from '@exx/sandbox';
import { onTestFinished } from 'vitest';

const FILE = '/instances/:installation/:id/configuration/:type';

/** An instance, with what the console has acknowledged about its file. */
class TrackedInstance {
  readonly ref: InstanceRef;
  readonly path: string;
  /** What the file may hold: the acknowledged text, and that of a request without an answer. */
  allowed: string[];
  /** The comments of the saves that were acknowledged since the last check. */
  acknowledged: string[] = [];
  #changes = 0;

  constructor(ref: InstanceRef, path: string) {
    this.ref = ref;
    this.path = path;
    this.allowed = [this.content()];
  }

  content(): string {
    return readFileSync(this.path, 'utf8');
  }

  async apply(api: Client, restart: boolean) {
    const params = { ...this.ref, type: 'CONFIGURATION-FILE' };
    const { version, text } = await api(`GET ${FILE}`, { params });
    const comment = `change ${++this.#changes}`;
    const changed = (old: string) => `# ${comment}\n${old.replace(/^# change \d+\n/, '')}`;
    this.allowed.push(changed(this.content()));
    const body = { version, text: changed(text ?? ''), comment, restart, override: true };
    const { job } = await api(`PATCH ${FILE}`, { params, body });
    this.allowed = this.allowed.slice(-1);
    this.acknowledged.push(comment);
    return job;
  }
}

/** A sandbox broker and installation with two instances, entered into a console. */
export async function createKillTestSite(api: Client, root: string) {
  await createInstallation(root);
  const broker = await startBroker();
  onTestFinished(() => broker.close());
  const { brokerId } = broker;
  const host = createLocalHost({ root });
  const connection = { brokerId, transport: 'sandbox', user: 'EXXC', pollWatchedMs: 250, pollIdleMs: 250 } as const;
  await api('POST /brokers', { body: { name: 'ETB001', ...connection } });
  await api('POST /installations', { body: { name: 'local', root } });

  async function add(name: string): Promise<TrackedInstance> {
    const address = `RPC/${name.toUpperCase()}/CALLNAT`;
    const body = await addServer(root, { kind: 'RpcServerImsConnect', name, brokerId, address });
    const params = { installation: 'local' };
    const { id } = await api('POST /installations/:installation/adoptions', { params, body });
    onTestFinished(async () => {
      for (const process of await host.findProcesses(body.configFile)) await host.signal(process, 'SIGKILL');
    });
    return new TrackedInstance({ ...params, id }, join(root, body.configFile));
  }
  return { host, edited: await add('Edited'), cycled: await add('Cycled') };
}
