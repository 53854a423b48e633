import type { LauncherSetting } from '@exx/contract';
import { joinCommand } from './command-line.ts';

/** Lists a launcher's script or commands with their labels. The list is empty if it has nothing to run. */
export function launcherFacts(launcher: LauncherSetting, startScript: string | null): [label: string, text: string][] {
  if (launcher.type === 'script') return startScript ? [['Start script', startScript]] : [];
  if (launcher.type === 'none') return [];
  const commands = {
    'Start command': launcher.start,
    'Stop command': launcher.stop,
    'Status command': launcher.status,
  };
  return Object.entries(commands).flatMap(([label, command]) => (command ? [[label, joinCommand(command)]] : []));
}
