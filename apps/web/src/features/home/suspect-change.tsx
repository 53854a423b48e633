import type { SuspectChange } from '@exx/contract';
import { Text } from '@mantine/core';
import { count, formatDuration, formatTime } from '../../lib/format.ts';
import classes from './home.module.css';

export function SuspectChangeView({ change, since }: { change: SuspectChange; since: string }) {
  const { instance, tookEffectAt, diff, omittedDiffLines } = change;
  return (
    <div>
      <Text size="sm">
        <b>It began after a config change:</b> {formatDuration(Date.parse(since) - Date.parse(tookEffectAt))} after{' '}
        {instance.name} started with this, at {formatTime(tookEffectAt)}.
      </Text>
      <pre className={classes.lines}>
        {diff.map(({ change, line, text, secretChanged }) => {
          if (change === 'kept') return null;
          const [Tag, sign] = change === 'added' ? (['ins', '+'] as const) : (['del', '-'] as const);
          return (
            <Tag key={change + line}>
              {sign} {text}
              {secretChanged && <i> (secret changed)</i>}
            </Tag>
          );
        })}
        {omittedDiffLines > 0 && `and ${count(omittedDiffLines, 'more line')}`}
      </pre>
    </div>
  );
}
