import { broker } from './kinds/broker.ts';

interface PresetCommands {
  start: string[];
  stop: string[] | null;
  status: string[] | null;
}

export interface LauncherPreset {
  label: string;
  /** The label of the one value that the preset asks for, or null if it asks for none. */
  subject: string | null;
  /** Absent for a preset that suits any instance. */
  suits?(instance: { name: string; kind: string }): boolean;
  /** `bin` is EntireX's bin folder, relative to the installation's root. */
  commands(subject: string, bin: string): PresetCommands;
}

const systemd =
  (...scope: string[]) =>
  (unit: string) => ({
    start: ['systemctl', ...scope, '--no-ask-password', 'start', unit],
    stop: ['systemctl', ...scope, '--no-ask-password', 'stop', unit],
    status: ['systemctl', ...scope, 'show', '--property=MainPID', '--value', unit],
  });

const container = (program: string) => (name: string) => ({
  start: [program, 'start', name],
  stop: [program, 'stop', name],
  status: [program, 'container', 'inspect', '--format', '{{.State.Pid}}', name],
});

const presets = {
  systemd: { label: 'systemd unit', subject: 'Unit', commands: systemd() },
  'systemd-user': { label: 'systemd user unit', subject: 'Unit', commands: systemd('--user') },
  docker: { label: 'Docker container', subject: 'Container', commands: container('docker') },
  podman: { label: 'Podman container', subject: 'Container', commands: container('podman') },
  supervisord: {
    label: 'supervisord program',
    subject: 'Program',
    commands: (name) => ({
      start: ['supervisorctl', 'start', name],
      stop: ['supervisorctl', 'stop', name],
      status: ['supervisorctl', 'pid', name],
    }),
  },
  runit: {
    label: 'runit service',
    subject: 'Service folder',
    // There is no status command, because `sv status` exits with 0 even for a service that is down.
    commands: (folder) => ({
      // `sv up` sends nothing while runsv has yet to read an earlier `down`, and the service then stays down.
      start: ['sv', '-w', '60', 'restart', folder],
      stop: ['sv', '-w', '60', 'down', folder],
      status: null,
    }),
  },
  defaultbroker: {
    label: 'defaultbroker (ETB001)',
    subject: null,
    // It takes no name, so for any other broker it would start and stop the wrong one.
    suits: ({ kind, name }) => kind === broker.id && name === 'ETB001',
    commands: (_, bin) => ({
      start: [`${bin}/defaultbroker`, 'start'],
      stop: [`${bin}/defaultbroker`, 'stop'],
      status: null,
    }),
  },
  etbstart: {
    label: 'etbstart',
    subject: 'Broker name',
    suits: ({ kind }) => kind === broker.id,
    // No stop command is documented, so the console shuts the broker down itself.
    commands: (name, bin) => ({ start: [`${bin}/etbstart`, name], stop: null, status: null }),
  },
} satisfies Record<string, LauncherPreset>;

export type LauncherPresetId = keyof typeof presets;

/** Ready-made commands for the `commands` launcher. */
export const launcherPresets: Record<LauncherPresetId, LauncherPreset> = presets;
