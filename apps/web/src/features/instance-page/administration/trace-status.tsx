import type { Instance, TraceState } from '@exx/contract';
import { Text } from '@mantine/core';
import { refOf } from '../../../api/instance-changes.ts';
import { TextLink } from '../../../ui/links.tsx';
import { Remaining } from './remaining.tsx';

export const levelName = ({ levels }: TraceState, level: number) =>
  [level, levels.find((known) => known.level === level)?.label].filter((part) => part !== undefined).join(' - ');

export function TraceStatus({ instance, state }: { instance: Instance; state: TraceState }) {
  const { temporary, configuredLevel, method } = state;
  if (configuredLevel === null) return null;
  const configured = levelName(state, configuredLevel);
  return (
    <Text role="status" aria-label="Trace status">
      {temporary ? (
        <>
          <b>Tracing at level {levelName(state, temporary.level)}</b>, set by {temporary.user}. It reverts to{' '}
          {configured} {method === 'restart' && 'with a restart '}
          <Remaining until={temporary.revertAt} />.{' '}
          <TextLink to="/instances/$installation/$id/logs" params={refOf(instance)}>
            Watch the log
          </TextLink>
        </>
      ) : (
        `No temporary trace. The configured level is ${configured}.`
      )}
    </Text>
  );
}
