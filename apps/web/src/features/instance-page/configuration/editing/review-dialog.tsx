import type { DiffLine } from '@exx/contract';
import { Button, Checkbox, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Dialog } from '../../../../ui/dialog.tsx';
import classes from './diff.module.css';

const CHANGES = {
  kept: { Tag: 'div', sign: '' },
  removed: { Tag: 'del', sign: '-' },
  added: { Tag: 'ins', sign: '+' },
} as const;

export function Diff({ lines, label = 'Changes' }: { lines: DiffLine[]; label?: string }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scroll area must take the focus
    <section aria-label={label} tabIndex={0} className={classes.diff}>
      {lines.map(({ change, line, text, secretChanged }, at) => {
        const { Tag, sign } = CHANGES[change];
        const above = lines[at - 1];
        const gap = change === 'kept' && above?.change === 'kept' && above.line !== line - 1;
        return (
          <Tag key={change + line} className={classes.line} data-gap={gap || undefined}>
            <span>{line}</span>
            <span>{sign}</span>
            <span>
              {text}
              {secretChanged && <i> (secret changed)</i>}
            </span>
          </Tag>
        );
      })}
    </section>
  );
}

interface Props {
  saving: boolean;
  blocked?: boolean;
  saveLabel?: string;
  closeLabel?: string;
  otherAction?: ReactNode;
  onSave: () => void;
  onClose: () => void;
  children: ReactNode;
}

export function ReviewDialog({
  saving,
  saveLabel = 'Save changes',
  closeLabel = 'Keep editing',
  blocked,
  otherAction,
  onSave,
  onClose,
  children,
}: Props) {
  return (
    <Dialog opened title="Review changes" size="xl" onClose={() => saving || onClose()}>
      <Stack gap="sm">
        {children}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" data-autofocus disabled={saving} onClick={onClose}>
            {closeLabel}
          </Button>
          {otherAction}
          <Button loading={saving} disabled={blocked} onClick={onSave}>
            {saveLabel}
          </Button>
        </Group>
      </Stack>
    </Dialog>
  );
}

/** A checkbox with which the user accepts a risk. The action is refused until it is checked. */
export function RiskCheckbox({
  onChange,
  ...shown
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return <Checkbox color="red" {...shown} onChange={(event) => onChange(event.target.checked)} />;
}
