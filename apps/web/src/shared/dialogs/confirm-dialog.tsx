import { Button, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Dialog } from '../../ui/dialog.tsx';
import { FormError } from '../errors/form-errors.tsx';

interface Props {
  opened: boolean;
  title: string;
  confirmLabel: string;
  /** The dialog's text, which should say whom the action affects. */
  children: ReactNode;
  danger?: boolean;
  disabled?: boolean;
  loading?: boolean;
  error?: Error | null;
  onConfirm: () => void;
  onClose: () => void;
}

export function ConfirmDialog({ opened, title, confirmLabel, children, danger, error = null, ...props }: Props) {
  return (
    <Dialog opened={opened} title={title} onClose={props.onClose}>
      <Stack gap="sm">
        {children}
        <FormError error={error} />
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" data-autofocus onClick={props.onClose}>
            Cancel
          </Button>
          <Button
            color={danger ? 'red' : undefined}
            disabled={props.disabled}
            loading={props.loading}
            onClick={props.onConfirm}
          >
            {confirmLabel}
          </Button>
        </Group>
      </Stack>
    </Dialog>
  );
}
