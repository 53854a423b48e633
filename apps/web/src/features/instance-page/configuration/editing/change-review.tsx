import type { ApplyOptions, ConfigTest, Instance } from '@exx/contract';
import { Button, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { pluralize } from '../../../../lib/format.ts';
import { isRunning } from '../../../../shared/instances/lifecycle.ts';
import { ProblemList } from './problem-list.tsx';
import { Diff, ReviewDialog, RiskCheckbox } from './review-dialog.tsx';

interface Props {
  instance: Instance;
  /** What is being changed, such as the file's path. */
  subject: string;
  test: ConfigTest;
  saving: boolean;
  closeLabel?: string;
  onSave: (options: ApplyOptions) => void;
  onClose: () => void;
}

/** The dialog shown before a change is saved, with its diff, its problems and a field for a comment. */
export function ChangeReview({ instance, subject, test, saving, closeLabel, onSave, onClose }: Props) {
  const { ok, overridable, coldStart, diff, omittedDiffLines, problems, needsRestart } = test;
  const [comment, setComment] = useState('');
  const [override, setOverride] = useState(false);
  const [confirmColdStart, setConfirmColdStart] = useState(false);
  const options = { comment: comment.trim() || undefined, override };
  const blocked = !ok && !override;
  const restartable = needsRestart && isRunning(instance) && instance.startable;
  const later = isRunning(instance) ? 'once it is restarted' : 'at its next start';
  const restart = restartable && (
    <Button
      variant="default"
      disabled={saving || blocked || (coldStart && !confirmColdStart)}
      onClick={() => onSave({ ...options, restart: true, confirmColdStart })}
    >
      Apply and restart
    </Button>
  );
  return (
    <ReviewDialog
      saving={saving}
      blocked={blocked}
      closeLabel={closeLabel}
      otherAction={restart}
      onSave={() => onSave(options)}
      onClose={onClose}
    >
      <Text size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
        {subject}
      </Text>
      <Diff lines={diff} />
      {omittedDiffLines > 0 && <Text size="sm">{pluralize(omittedDiffLines, 'more line')} cannot be shown.</Text>}
      <ProblemList problems={problems} />
      {overridable && (
        <RiskCheckbox label="Override the errors and save anyway" checked={override} onChange={setOverride} />
      )}
      <TextInput
        label="Comment"
        placeholder="Optional; kept in the history"
        maxLength={500}
        value={comment}
        onChange={(event) => setComment(event.target.value)}
      />
      <Text size="sm">
        {needsRestart ? `${instance.name} uses this ${later}.` : 'This change needs no restart.'}{' '}
        {restartable &&
          `Apply and restart interrupts ${instance.kind === 'Broker' ? 'all its clients and servers' : 'it'} now, and goes back to the previous revision if it does not come up.`}
      </Text>
      {restartable && coldStart && (
        <RiskCheckbox
          label="PSTORE=COLD: let the restart erase the persistent store, with all its units of work"
          checked={confirmColdStart}
          onChange={setConfirmColdStart}
        />
      )}
    </ReviewDialog>
  );
}
