import { Button, Group, TextInput } from '@mantine/core';
import { IconArrowBarToUp } from '@tabler/icons-react';
import { useState } from 'react';
import { formatTime } from '../../../lib/format.ts';
import type { LogPosition } from './read-log.ts';

export function JumpControls({ time, onJump }: { time?: string; onJump: (place: LogPosition) => void }) {
  const [typed, setTyped] = useState(() => formatTime(Date.parse(time ?? '') || Date.now()).replace(' ', 'T'));
  const wanted = new Date(typed);
  return (
    <Group gap="xs">
      <Button
        size="xs"
        variant="default"
        leftSection={<IconArrowBarToUp size={15} />}
        onClick={() => onJump({ at: '0' })}
      >
        First line
      </Button>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onJump({ time: wanted.toISOString() });
        }}
      >
        <Group gap={4} wrap="nowrap">
          <TextInput
            type="datetime-local"
            step={1}
            size="xs"
            aria-label="Time, in your time zone"
            value={typed}
            onChange={(event) => setTyped(event.currentTarget.value)}
          />
          <Button type="submit" size="xs" variant="default" disabled={Number.isNaN(wanted.getTime())}>
            Go to time
          </Button>
        </Group>
      </form>
    </Group>
  );
}
