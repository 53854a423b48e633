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
