import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import { commandsLauncher } from './commands-launcher.ts';
import type { Launcher, LauncherServices } from './launcher.ts';
import { scriptLauncher } from './script-launcher.ts';

function noLauncher({ row }: InstanceState): Launcher {
  const refuse = async (): Promise<never> => {
    throw conflict(
      `The console only watches ${row.name}. To start and stop it, choose a launcher under Administration.`,
    );
  };
  return {
    stopsByCommand: false,
    checkStart: refuse,
    checkStop: refuse,
    start: refuse,
    stop: refuse,
    find: async () => null,
  };
}

export function launcherOf(services: LauncherServices, instance: InstanceState): Launcher {
  const setting = instance.launcher;
  if (setting.type === 'commands') return commandsLauncher(services, instance, setting);
  return setting.type === 'script' ? scriptLauncher(services, instance) : noLauncher(instance);
}
