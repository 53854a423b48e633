import { kinds } from '@exx/config';
import { api } from '../../api/client.ts';
import { type LauncherDraft, launcherOf } from '../launcher/launcher-draft.ts';

export interface AdoptionDraft {
  name: string;
  kind: string;
  configFile: string;
  startScript: string | null;
  traceCommand: string | null;
  launcher: LauncherDraft;
}

export const adopt = async (
  installation: string,
  { name, kind, configFile, startScript, traceCommand, launcher }: AdoptionDraft,
) =>
  api('POST /installations/:installation/adoptions', {
    params: { installation },
    body: {
      name,
      kind,
      configFile,
      startScript: (launcher.type === 'script' && startScript?.trim()) || null,
      launcher: launcherOf(launcher),
      traceCommand: traceCommand?.trim() || null,
    },
  });

const all = Object.values(kinds).filter(({ format }) => format);

/** With a kind, only those whose files have the same format. */
export function kindOptions(like?: string) {
  const wanted = all.find(({ id }) => id === like)?.format;
  return all.filter(({ format }) => !wanted || format === wanted).map(({ id, label }) => ({ value: id, label }));
}
