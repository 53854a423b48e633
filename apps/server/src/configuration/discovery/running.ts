import { posix } from 'node:path';
import { kinds } from '@exx/config';
import type { DiscoveredServer } from '@exx/contract';
import { brokerProposal, proposalFor } from '../../estate/ownership/launcher-proposals.ts';
import { ownProcessesOf } from '../../estate/ownership/own-processes.ts';
import type { ProcessList } from '../../estate/ownership/process-list.ts';
import type { ServerFile } from './recognise.ts';

interface DiscoveryContext {
  list: ProcessList | null;
  address: string | null;
  hasStartScript: boolean;
  /** Whether the installation has this program. */
  has(path: string): boolean;
}

/** For a config file that is not adopted yet, finds the processes that run with it and proposes a launcher. */
export function processesAndProposalFor(
  { path, kind }: ServerFile,
  context: DiscoveryContext,
): Pick<DiscoveredServer, 'pids' | 'proposal'> {
  const { list: processList, address, hasStartScript, has } = context;
  const { programs } = ownProcessesOf(
    { run: null, kind: kinds[kind], address, row: { configFile: path } },
    processList,
  );
  const pids = programs.map(({ pid }) => pid);
  const supervisor = programs.find((program) => program.supervisor)?.supervisor;
  if (supervisor && supervisor.type !== 'etbsrv') return { pids, proposal: proposalFor(supervisor) };
  if (kind !== 'Broker') return { pids, proposal: null };
  // A broker that etbsrv runs may not show its file until it is asked.
  const mayRunUnderEtbsrv =
    pids.length === 0 && processList?.readersOf(null).some((program) => program.supervisor?.type === 'etbsrv');
  const underEtbsrv = Boolean(supervisor || mayRunUnderEtbsrv);
  const proposal = brokerProposal(posix.normalize(path), has, { underEtbsrv, isRunning: pids.length > 0 });
  return { pids, proposal: underEtbsrv || !hasStartScript ? proposal : null };
}
