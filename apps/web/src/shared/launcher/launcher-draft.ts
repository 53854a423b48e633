import { ApiError, type LauncherProposal, type LauncherSetting } from '@exx/contract';
import { joinCommand, splitCommand } from './command-line.ts';

/** A launcher as form values. The commands are kept when the user switches to another type and back. */
export interface LauncherDraft {
  type: LauncherSetting['type'];
  start: string;
  stop: string;
  status: string;
  timeoutSeconds: number;
}

const BLANK = { start: '', stop: '', status: '', timeoutSeconds: 120 };

export function toLauncherDraft(launcher: LauncherSetting): LauncherDraft {
  if (launcher.type !== 'commands') return { ...BLANK, type: launcher.type };
  const { start, stop, status } = launcher;
  return { ...launcher, start: joinCommand(start), stop: joinCommand(stop), status: joinCommand(status) };
}

/** A proposal without a launcher still rules out the start script, so the safe choice is to only watch. */
export const proposedDraft = ({ launcher }: LauncherProposal) => toLauncherDraft(launcher ?? { type: 'none' });

/** Throws an ApiError for an invalid command, so that a form shows it like a validation error from the server. */
export function parseLauncherDraft(draft: LauncherDraft): LauncherSetting {
  const { type, timeoutSeconds } = draft;
  if (type !== 'commands') return { type };
  const errors: { field: string; message: string }[] = [];
  function read(name: 'start' | 'stop' | 'status') {
    try {
      return draft[name].trim() ? splitCommand(draft[name]) : null;
    } catch (error) {
      errors.push({ field: `launcher.${name}`, message: (error as Error).message });
      return null;
    }
  }
  const launcher = { type, start: read('start') ?? [], stop: read('stop'), status: read('status'), timeoutSeconds };
  if (errors.length === 0) return launcher;
  const detail = 'A command cannot be read.';
  throw new ApiError({ type: 'about:blank', title: 'Bad Request', status: 400, code: 'invalid', detail, errors });
}

/** The vendor keeps `bin` beside `config`, and an installation's folder is either their parent or the one above. */
export const binFolderOf = (configFile: string) => (configFile.startsWith('EntireX/') ? 'EntireX/bin' : 'bin');
