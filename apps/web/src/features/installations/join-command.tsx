import type { AgentInvitation } from '@exx/contract';
import { Alert, Button, Code, CopyButton, Group, Stack, Text } from '@mantine/core';
import { formatTime } from '../../lib/format.ts';

const UNBROKEN = { whiteSpace: 'nowrap' };

function Copyable({ label, text }: { label: string; text: string }) {
  return (
    <Group wrap="nowrap" align="flex-start" gap="xs">
      <Code block flex={1} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {text}
      </Code>
      <CopyButton value={text}>
        {({ copied, copy }) => (
          <Button variant="default" size="xs" w={150} onClick={copy}>
            {copied ? 'Copied' : label}
          </Button>
        )}
      </CopyButton>
    </Group>
  );
}

/** The token stays out of the command, and so out of the shell's history. */
export function JoinCommand({ invitation: { name, token, expiresAt, consoleUrl } }: { invitation: AgentInvitation }) {
  return (
    <Stack gap="sm">
      {!consoleUrl.startsWith('https:') && (
        <Alert color="orange" title="This console has no TLS">
          Only an agent on the console's own machine can join it.
        </Alert>
      )}
      <Text size="sm">
        On {name}, run this as the user who owns the installation, with your own folder. Add{' '}
        <Code style={UNBROKEN}>--stub LIBRARY</Code> to reach brokers from there, and{' '}
        <Code style={UNBROKEN}>--ca FILE</Code> for a private certificate authority.
      </Text>
      <Copyable
        label="Copy command"
        text={`exxc agent --console ${consoleUrl} --folder /opt/softwareag --data ~/.exxc/agent`}
      />
      <Text size="sm">
        It asks for this token, which works once, until {formatTime(expiresAt)}, and is not shown again.
      </Text>
      <Copyable label="Copy token" text={token} />
    </Stack>
  );
}
