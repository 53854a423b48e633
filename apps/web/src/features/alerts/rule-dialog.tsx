import type { AlertRule } from '@exx/contract';
import { NumberInput, Textarea } from '@mantine/core';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { SettingsDialog } from './settings-dialog.tsx';

const NUMBERS = [
  ['warning', 'Warning at', ''],
  ['critical', 'Critical at', ''],
  ['holdSeconds', 'Hold time', 'How long it must last before the alert is raised.'],
  ['clearSeconds', 'Clear time', 'How long it must be gone before the alert is resolved.'],
  ['graceSeconds', 'Time to register again', 'How long servers may be missing after the broker is back.'],
] as const;

function parseServices(text: string) {
  const lines = text.split('\n').filter((line) => line.trim());
  return lines.map((line) => {
    const [, broker, address] = /^(\S+)\s+([^/\s]+\/[^/\s]+\/[^/\s]+)$/.exec(line.trim()) ?? [];
    if (!broker || !address) throw new Error(`"${line}" is not of the form BROKER CLASS/SERVER/SERVICE.`);
    return { broker, address };
  });
}

export function RuleDialog({ rule, onClose }: { rule: AlertRule; onClose: () => void }) {
  const { id, label, unit, settings, defaults } = rule;
  const numbers = NUMBERS.filter(([field]) => field in defaults);
  const [typed, setTyped] = useState<Record<string, string | number>>({});
  const [services, setServices] = useState(
    settings.services?.map(({ broker, address }) => `${broker} ${address}`).join('\n'),
  );
  async function save() {
    const changes = Object.fromEntries(Object.entries(typed).map(([field, value]) => [field, Number(value)]));
    const body = { ...changes, ...(services !== undefined && { services: parseServices(services) }) };
    await api('PATCH /alert-rules/:rule', { params: { rule: id }, body });
  }
  return (
    <SettingsDialog title={label} action="Save" fields={numbers.map(([field]) => field)} save={save} onClose={onClose}>
      {(errors) => (
        <>
          {services !== undefined && (
            <Textarea
              label="Expected services"
              description="One a line: the broker's name, a blank and the address."
              placeholder="ETB001 RPC/SRV1/CALLNAT"
              rows={5}
              value={services}
              onChange={({ target }) => setServices(target.value)}
            />
          )}
          {numbers.map(([field, name, help]) => (
            <NumberInput
              key={field}
              label={`${name} (${help ? 'seconds' : unit})`}
              description={`${help} Default: ${defaults[field]}.`}
              required
              withAsterisk={false}
              hideControls
              allowNegative={false}
              allowDecimal={!help}
              error={errors[field]}
              value={typed[field] ?? settings[field]}
              onChange={(value) => setTyped({ ...typed, [field]: value })}
            />
          ))}
        </>
      )}
    </SettingsDialog>
  );
}
