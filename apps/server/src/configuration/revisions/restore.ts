import type { ApplyOptions } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Caller } from '../../platform/caller.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import { configTypeOf, KPI_TYPE } from '../config/config-types.ts';
import { applyProposal, type Proposal, testProposal } from '../config/proposal.ts';
import { staleVersion } from '../config/save-config.ts';
import type { ConfigServices } from '../config/services.ts';
import { readFileSource, readSource } from '../config/source.ts';
import { readRevision } from './read-revision.ts';

async function proposalOf(services: ConfigServices, instance: InstanceState, number: string): Promise<Proposal> {
  const { revision, bytes, document } = await readRevision(services, instance, number);
  if (revision.file === null) {
    return { source: await readSource(services, instance, configTypeOf(instance, KPI_TYPE)), bytes, after: document };
  }
  const { encoding } = instance.row;
  if (encoding !== null && !document.encodingChosen) {
    throw conflict(
      `Revision ${number} is in ${document.encoding}, but the file is read as ${encoding}. Let the console detect the encoding first.`,
    );
  }
  return { source: await readFileSource(services, instance), bytes, after: document };
}

export async function testRestore(services: ConfigServices, instance: InstanceState, number: string, caller: Caller) {
  const proposal = await proposalOf(services, instance, number);
  const { version, bytes } = proposal.source;
  const identical = Buffer.compare(bytes, proposal.bytes) === 0;
  return { ...(await testProposal(services, instance, proposal, caller)), version, identical };
}

export async function restoreRevision(
  services: ConfigServices,
  instance: InstanceState,
  number: string,
  { version, ...options }: ApplyOptions & { version: string },
  caller: Caller,
) {
  const proposal = await proposalOf(services, instance, number);
  if (version !== proposal.source.version) throw staleVersion(proposal.source.file ?? 'A margin');
  const comment = [`From revision ${number}`, options.comment].filter(Boolean).join(' · ');
  return {
    job: await applyProposal(services, instance, { ...proposal, restored: true }, { ...options, comment }, caller),
  };
}
