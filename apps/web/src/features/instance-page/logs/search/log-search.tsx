import type { InstanceRef } from '@exx/contract';
import { formatNumber, formatSize } from '@exx/text';
import { Alert, Button, Checkbox, CloseButton, Group, Progress, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { pluralize } from '../../../../lib/format.ts';
import { SearchHits } from './search-hits.tsx';
import { type LogSearchState, useLogSearch } from './use-log-search.ts';

interface Props {
  instance: InstanceRef;
  /** The id of a log file. */
  log: string;
  /** `fileId` names the file that was searched, which may have been rotated since. */
  onJump: (offset: number, fileId?: string) => void;
}

function summary({ state, total, hits, scanned, size }: LogSearchState): string {
  const found = total === 0 ? 'No matching lines' : pluralize(total, 'matching line');
  const listed = total > hits.length ? ` The first ${formatNumber(hits.length)} are listed.` : '';
  if (state === 'done') return `${found} in ${formatSize(size)}.${listed}`;
  const prefix = state === 'running' ? 'Searching…' : 'Stopped.';
  return scanned ? `${prefix} ${found} in the first ${formatSize(scanned)} of ${formatSize(size)}.${listed}` : prefix;
}

function SearchPanel({ instance, log, onJump }: Props) {
  const [query, setQuery] = useState({ pattern: '', regex: false, matchCase: false });
  const { search, start, cancel, clear } = useLogSearch(instance, log);
  const option = (name: 'regex' | 'matchCase', label: string) => (
    <Checkbox
      size="xs"
      label={label}
      checked={query[name]}
      onChange={({ target }) => setQuery({ ...query, [name]: target.checked })}
    />
  );
  return (
    <Stack gap={6}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (query.pattern) start(query);
        }}
      >
        <Group gap="xs">
          <TextInput
            size="xs"
            flex="1 1 220px"
            aria-label="Search the whole file"
            placeholder="Search the whole file"
            leftSection={<IconSearch size={14} />}
            value={query.pattern}
            onChange={({ target }) => setQuery({ ...query, pattern: target.value })}
          />
          {option('matchCase', 'Match case')}
          {option('regex', 'Regular expression')}
          <Button type="submit" size="xs" variant="default" disabled={!query.pattern}>
            Search
          </Button>
        </Group>
      </form>
      {search && (
        <Group gap="xs" wrap="nowrap">
          <Text size="sm" role="status" flex={1}>
            {summary(search)}
          </Text>
          {search.state === 'running' ? (
            <>
              <Progress w={120} aria-label="Search progress" value={(100 * search.scanned) / (search.size || 1)} />
              <Button size="compact-xs" variant="default" onClick={cancel}>
                Cancel
              </Button>
            </>
          ) : (
            <CloseButton size="sm" aria-label="Close the search results" onClick={clear} />
          )}
        </Group>
      )}
      {search?.problem && (
        <Alert color="red" py={6}>
          {search.problem}
        </Alert>
      )}
      {search && search.hits.length > 0 && (
        <SearchHits key={search.name} hits={search.hits} onJump={(offset) => onJump(offset, search.fileId)} />
      )}
    </Stack>
  );
}

/** The key resets the panel when another file is chosen, because hits belong to one file. */
export function LogSearch(props: Props) {
  return <SearchPanel key={`${props.instance.installation}/${props.instance.id}/${props.log}`} {...props} />;
}
