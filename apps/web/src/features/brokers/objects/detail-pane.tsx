import type { Broker, ObjectRecord, ObjectTypeInfo } from '@exx/contract';
import { Alert, CloseButton, Group, Paper, Stack, Title } from '@mantine/core';
import { useEffect, useRef, useState } from 'react';
import { objectSearch } from '../../../shared/navigation/broker-tabs.ts';
import { TextLink } from '../../../ui/links.tsx';
import { ObjectCommands } from '../commands/object-commands.tsx';
import { plainText } from './field-text.ts';
import classes from './objects.module.css';
import { RecordFacts } from './record-facts.tsx';
import { relatedLinks } from './relations.ts';

interface Props {
  broker: Broker;
  info: ObjectTypeInfo;
  /** The live record, or undefined once the broker no longer lists it. */
  record: ObjectRecord | undefined;
  /** The record as the table shows it, which may be older if the table is paused. */
  lastSeen: ObjectRecord | undefined;
  onClose: () => void;
}

export function DetailPane({ broker, info, record, lastSeen, onClose }: Props) {
  const [last, setLast] = useState(record ?? lastSeen);
  if (record && record !== last) setLast(record);
  const pane = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    pane.current?.focus();
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, []);

  return (
    <Paper component="section" ref={pane} aria-label="Record" tabIndex={-1} withBorder p="sm" className={classes.pane}>
      <Stack gap="sm">
        <Group justify="space-between" wrap="nowrap">
          <Title order={2} size="h3" style={{ overflowWrap: 'anywhere' }}>
            {plainText(last?.[info.columns[0] ?? '']) || info.label}
          </Title>
          <CloseButton aria-label="Close the record" onClick={onClose} />
        </Group>
        {!record && (
          <Alert role="status" color="gray" p="xs">
            The broker no longer lists it.{last && ' These are its last values.'}
          </Alert>
        )}
        {last && (
          <>
            <Group gap="4px 16px" fz="sm">
              {relatedLinks(info.type, last).map(({ label, type, where }) => (
                <TextLink
                  key={label}
                  to="/brokers/$broker"
                  params={{ broker: broker.name }}
                  search={objectSearch(type, where)}
                >
                  {label}
                </TextLink>
              ))}
            </Group>
            {/* The commands stay mounted, so that the user can read the result of one that removed the object. */}
            <fieldset disabled={!record} style={{ display: 'contents' }}>
              <ObjectCommands broker={broker} type={info.type} record={last} />
            </fieldset>
            <RecordFacts info={info} record={last} />
          </>
        )}
      </Stack>
    </Paper>
  );
}
