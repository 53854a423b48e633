import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildStubLibrary } from '@exx/sandbox';

/** What the agents of one run share. An agent refuses to expose the folder of its own credential, so there are two. */
export default async function prepareAgents(project) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'exxc-agents-')));
  const [sites, agents] = [join(folder, 'sites'), join(folder, 'agents')];
  for (const each of [sites, agents]) mkdirSync(each);
  project.provide('agentRun', { sites, agents, stub: await buildStubLibrary(folder) });
  return () => rmSync(folder, { recursive: true, force: true });
}
