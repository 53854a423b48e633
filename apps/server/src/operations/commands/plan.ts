import { type CisCommand, type CisRecord, type CommandOption, encodeCommand, NEWEST_VERSION } from '@exx/cis';
import type { CommandRequest } from '@exx/contract';
import type { Poller } from '../../estate/brokers/poller.ts';
import { invalid, Refusal } from '../../platform/errors/refusal.ts';
import { type KnownCommand, requireCommand, whyUnsupported } from './catalogue.ts';
import { effects } from './effects.ts';

export interface CommandPlan {
  command: CisCommand;
  effect: string;
  seen: CisRecord | undefined;
}

export function requireTypedName({ typed }: KnownCommand, { row }: Poller, confirm: string | undefined): void {
  if (typed && confirm !== row.name) throw invalid({ confirm: `Type the broker's name, ${row.name}, to confirm.` });
}

/** Checks a request and reads what it would do. It changes nothing. */
export async function planCommand(poller: Poller, request: CommandRequest): Promise<CommandPlan> {
  const definition = requireCommand(request.object, request.command);
  const option = request.option as CommandOption | undefined;
  const command = { object: definition.object, command: definition.command, option, select: request.select };
  // Bad input is refused before the broker is asked anything.
  encodeCommand(command, NEWEST_VERSION);
  return poller.use(async (client) => {
    const { items } = await client.info('BROKER');
    const obstacle = whyUnsupported(definition, await client.connect(), Object.keys(request.select));
    if (obstacle) throw new Refusal(422, 'broker-unsupported', obstacle);
    const effect = await effects[definition.key]?.(client, command, request, items[0] ?? {});
    return { command, effect: [effect?.text, definition.effect].filter(Boolean).join(' '), seen: effect?.seen };
  });
}

/** A broker counts from 1 again after a restart, so a SEQNO alone may name a different participant. */
export function requireSameTarget({ seen = {} }: CommandPlan, request: CommandRequest): void {
  if ('SEQNO' in request.select && Object.keys(seen).some((name) => request.seen?.[name] === undefined)) {
    throw invalid({ seen: 'A SEQNO is reused after a broker restart. Send the "seen" of its preview with it.' });
  }
}
