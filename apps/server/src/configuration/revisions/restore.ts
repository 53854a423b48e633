import type { ApplyOptions } from '@exx/contract';
import type { Caller } from '../../access/auth/credentials.ts';
import { configTypeOf, KPI_TYPE } from '../config/config-types.ts';
import { applyProposal, type Proposal, testProposal } from '../config/proposal.ts';
import { staleVersion } from '../config/save-config.ts';
import { readFileSource, readSource } from '../config/source.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';
import { readRevision } from './read-revision.ts';

async function proposalOf(services: Services, entry: Entry, number: string): Promise<Proposal> {
  const { revision, bytes, document } = await readRevision(services, entry, number);
  if (revision.file === null) {
    return { source: await readSource(services, entry, configTypeOf(entry, KPI_TYPE)), bytes, after: document };
  }
  const { encoding } = entry.row;
  if (encoding !== null && !document.encodingChosen) {
    throw conflict(
      `Revision ${number} is in ${document.encoding}, but the file is read as ${encoding}. Let the console detect the encoding first.`,
    );
  }
  return { source: await readFileSource(services, entry), bytes, after: document };
}

export async function testRestore(services: Services, entry: Entry, number: string, caller: Caller) {
  const proposal = await proposalOf(services, entry, number);
  const { version, bytes } = proposal.source;
  const identical = Buffer.compare(bytes, proposal.bytes) === 0;
  return { ...(await testProposal(services, entry, proposal, caller)), version, identical };
}

export async function restore(
  services: Services,
  entry: Entry,
  number: string,
  { version, ...options }: ApplyOptions & { version: string },
  caller: Caller,
) {
  const proposal = await proposalOf(services, entry, number);
  if (version !== proposal.source.version) throw staleVersion(proposal.source.file ?? 'A margin');
  const comment = [`From revision ${number}`, options.comment].filter(Boolean).join(' · ');
  return {
    job: await applyProposal(services, entry, { ...proposal, restored: true }, { ...options, comment }, caller),
  };
}
