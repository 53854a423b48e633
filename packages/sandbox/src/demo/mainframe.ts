import { chmod, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { componentId, editConfig, kinds, readConfig } from '@exx/config';
import { encode } from '@exx/text';
import { SERVERS_FOLDER, writeOnce } from '../installation/installation.ts';
import { fixedWorkerOptions, runRpcServer } from '../servers/rpc-server.ts';
import type { MainframeService } from './estate.ts';

const RECORD = 80;
const QUEUE_CHECK_MS = 1000;

const folderOf = ({ kind, name }: NonNullable<MainframeService['instance']>) =>
  `${SERVERS_FOLDER}/${componentId(kind, name)}`;

/** Builds a config member as a binary transfer delivers it: EBCDIC in fixed records without line ends. */
function configMember({ address, userId, workers }: MainframeService, brokerId: string): Uint8Array {
  const [serverClass = '', servername = '', service = ''] = address.split('/');
  const remarks = encode('*'.padEnd(RECORD).repeat(2), 'ibm037');
  const values = {
    brokerid: brokerId,
    class: serverClass,
    servername,
    service,
    userid: userId,
    workermodel: `(FIXED,${workers})`,
  };
  return editConfig(readConfig(remarks, { format: 'cfg', encoding: 'ibm037' }), values);
}

/** The files of an observed instance: a start command that submits its job, and perhaps a config member. */
export async function layOutMainframeService(root: string, service: MainframeService, brokerId: string) {
  const { instance, address } = service;
  if (!instance) return [];
  const { name, kind, member } = instance;
  const startScript = `${folderOf(instance)}/submit.sh`;
  const configFile = member ? `${folderOf(instance)}/${kinds[kind].configFileName}` : null;
  await writeOnce(join(root, startScript), '#!/bin/sh\n: > "$(dirname "$0")/submitted"\n');
  await chmod(join(root, startScript), 0o755);
  if (configFile) await writeOnce(join(root, configFile), configMember(service, brokerId));
  return [{ name, kind, address, startScript, configFile }];
}

/**
 * Runs a mainframe server in this process. After a shutdown through CIS it stays down until its job is submitted again.
 */
export async function runMainframeService(
  root: string,
  service: MainframeService,
  brokerId: string,
  signal: AbortSignal,
) {
  const { instance, address, userId, workers } = service;
  const takeJob = async () =>
    instance &&
    rm(join(root, folderOf(instance), 'submitted')).then(
      () => true,
      () => false,
    );
  while (!signal.aborted) {
    // A broker that refuses the service ends the job, as it would on a mainframe.
    await runRpcServer({ ...fixedWorkerOptions(workers), brokerId, address, userId, signal }).catch(() => {});
    while (!signal.aborted && !(await takeJob())) await sleep(QUEUE_CHECK_MS, undefined, { signal }).catch(() => {});
  }
}
