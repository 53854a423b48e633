import { kinds } from '@exx/config';
import { api } from '../../api/client.ts';
import { type LauncherDraft, parseLauncherDraft } from '../launcher/launcher-draft.ts';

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
      launcher: parseLauncherDraft(launcher),
      traceCommand: traceCommand?.trim() || null,
    },
  });

const kindsWithFormat = Object.values(kinds).filter(({ format }) => format);

/** Select options for the kinds that have a config file, optionally limited to the file format of one kind. */
export function kindOptions(sameFormatAs?: string) {
  const wanted = kindsWithFormat.find(({ id }) => id === sameFormatAs)?.format;
  return kindsWithFormat
    .filter(({ format }) => !wanted || format === wanted)
    .map(({ id, label }) => ({ value: id, label }));
}
