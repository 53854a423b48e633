import type { InstanceFailure, InstanceRef } from '@exx/contract';
import { Alert, Stack, Text } from '@mantine/core';
import { IconCircleXFilled } from '@tabler/icons-react';
import { formatTime } from '../../lib/format.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { TextLink } from '../../ui/links.tsx';
import classes from './instance-page.module.css';

function titleOf({ exitCode, signal, at }: InstanceFailure) {
  if (exitCode !== null) return `Failed with exit code ${exitCode} at ${formatTime(at)}`;
  return `Failed ${signal ? `on signal ${signal} ` : ''}at ${formatTime(at)}`;
}

export function FailurePanel({ instance, failure }: { instance: InstanceRef; failure: InstanceFailure }) {
  return (
    <Alert color="red" p="sm" icon={<IconCircleXFilled size={18} />} title={titleOf(failure)}>
      <Stack gap="xs">
        <Text size="sm">
          <ErrorText>{failure.message}</ErrorText>
        </Text>
        {failure.lastLines.length > 0 && (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: a scroll area must take the focus
          <section aria-label="Last log lines" tabIndex={0} className={classes.lines}>
            <pre>{failure.lastLines.join('\n')}</pre>
          </section>
        )}
        <Text size="sm">
          Read{' '}
          <TextLink to="/instances/$installation/$id/logs" params={instance}>
            the whole log
          </TextLink>{' '}
          or check{' '}
          <TextLink to="/instances/$installation/$id/configuration" params={instance}>
            the settings
          </TextLink>
          , then start it again.
        </Text>
      </Stack>
    </Alert>
  );
}
