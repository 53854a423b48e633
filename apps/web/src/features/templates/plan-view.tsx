import type { TemplateNote, TemplatePlan, TemplateStep } from '@exx/contract';
import { Alert, Badge, Code, Group, List, Stack, Text } from '@mantine/core';
import { pluralize } from '../../lib/format.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { TextLink } from '../../ui/links.tsx';

const LEVELS = {
  error: { color: 'red', title: 'Errors: nothing is changed until they are mended' },
  warning: { color: 'yellow', title: 'Warnings' },
  skipped: { color: 'gray', title: 'Skipped' },
};
const ACTIONS = { create: ['Create', 'Created'], update: ['Update', 'Updated'], none: ['Unchanged', 'Unchanged'] };
const CHANGES = {
  kept: { sign: ' ', background: undefined },
  removed: { sign: '-', background: 'var(--mantine-color-red-light)' },
  added: { sign: '+', background: 'var(--mantine-color-green-light)' },
};

function Notes({ file, notes, level }: { file: string; notes: TemplateNote[]; level: TemplateNote['level'] }) {
  const shown = notes.filter((note) => note.level === level);
  if (shown.length === 0) return null;
  return (
    <Alert {...LEVELS[level]} role={level === 'error' ? 'alert' : 'note'} p="sm">
      <List size="sm" listStyleType="none" p={0} style={{ overflowWrap: 'anywhere' }}>
        {shown.map(({ line, message }) => (
          <List.Item key={line + message}>
            {line !== null && <b>{level === 'error' ? `${file}, line ${line}` : `Line ${line}`}: </b>}
            {message}
          </List.Item>
        ))}
      </List>
    </Alert>
  );
}

function Step({ step, applied }: { step: TemplateStep; applied: boolean }) {
  const { installation, id, action, start, needsRestart, changes, outcome, error } = step;
  const done = outcome === 'done';
  const word = ACTIONS[action][Number(done)] + (start ? (done ? ' and started' : ' and start') : '');
  const name = `${installation}/${id}`;
  return (
    <Stack gap={4}>
      <Group gap="xs">
        <Badge variant="light" color={error ? 'red' : action === 'none' ? 'gray' : undefined}>
          {error ? 'Failed' : applied && !done ? 'Not applied' : word}
        </Badge>
        <Text size="sm" ff="monospace" style={{ overflowWrap: 'anywhere' }}>
          {action === 'create' && outcome === 'planned' ? (
            name
          ) : (
            <TextLink to="/instances/$installation/$id" params={{ installation, id }}>
              {name}
            </TextLink>
          )}
        </Text>
        {needsRestart && <Text size="sm">It uses the change once it is restarted.</Text>}
      </Group>
      {error && <ErrorText>{error}</ErrorText>}
      {changes.map(({ file, diff, omittedDiffLines }) => (
        <div key={file}>
          <Text size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
            {file ?? 'Monitoring KPIs'}
          </Text>
          <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
            {diff.map(({ change, line, text, secretChanged }) => (
              <span key={change + line} style={{ display: 'block', background: CHANGES[change].background }}>
                {CHANGES[change].sign} {text}
                {secretChanged && <i> (secret changed)</i>}
              </span>
            ))}
          </Code>
          {omittedDiffLines > 0 && <Text size="sm">{pluralize(omittedDiffLines, 'more line')} cannot be shown.</Text>}
        </div>
      ))}
    </Stack>
  );
}

export function PlanView({ file, plan, applied }: { file: string; plan: TemplatePlan; applied: boolean }) {
  return (
    <Stack gap="sm">
      <Notes file={file} notes={plan.notes} level="error" />
      <Notes file={file} notes={plan.notes} level="warning" />
      {plan.steps.map((step) => (
        <Step key={`${step.installation}/${step.id}`} step={step} applied={applied} />
      ))}
      <Notes file={file} notes={plan.notes} level="skipped" />
    </Stack>
  );
}
