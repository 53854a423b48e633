import { Button, CopyButton, Stack, Text } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { useEffect, useRef, useState } from 'react';
import type { ReferenceEntry } from './entries.ts';
import classes from './reference.module.css';
import { type Components, SchemaTree } from './schema-tree.tsx';

export function EntryRow({
  entry,
  components,
  linked,
}: {
  entry: ReferenceEntry;
  components: Components;
  linked: boolean;
}) {
  const [open, setOpen] = useState(linked);
  const row = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (!linked) return;
    setOpen(true);
    row.current?.scrollIntoView();
  }, [linked]);
  return (
    <details
      id={entry.anchor}
      ref={row}
      className={classes.entry}
      open={open}
      onToggle={(event) => event.target === event.currentTarget && setOpen(event.currentTarget.open)}
    >
      <summary>
        <b className={classes.verb}>{entry.verb}</b> <code>{entry.name}</code>{' '}
        <small>{entry.summary.replaceAll('`', '')}</small>
      </summary>
      {open && (
        <Stack gap="xs" p="sm" pl="lg">
          <Text size="sm">
            {entry.access}{' '}
            <Link to="/reference" hash={entry.anchor} className={classes.link}>
              #{entry.anchor}
            </Link>
          </Text>
          {entry.parts.map(({ title, schema }) => (
            <div key={title}>
              <Text size="sm" fw={600}>
                {title}
              </Text>
              {schema && (
                <SchemaTree
                  name=""
                  schema={schema}
                  components={components}
                  unfolded={!schema.$ref?.endsWith('/Problem')}
                />
              )}
            </div>
          ))}
          <pre className={classes.example}>{entry.example}</pre>
          <CopyButton value={entry.example}>
            {({ copied, copy }) => (
              <Button variant="default" size="xs" w="fit-content" onClick={copy}>
                {copied ? 'Copied' : 'Copy example'}
              </Button>
            )}
          </CopyButton>
        </Stack>
      )}
    </details>
  );
}
