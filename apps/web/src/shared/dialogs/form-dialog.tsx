import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Dialog } from '../../ui/dialog.tsx';
import { FormError, fieldErrors } from '../errors/form-errors.tsx';

interface Props {
  title: string;
  action: string;
  danger?: boolean;
  /** The fields whose errors are shown beside their inputs. Other errors appear below the form. */
  fields: string[];
  save: () => Promise<unknown>;
  onClose: () => void;
  children: (errors: ReturnType<typeof fieldErrors>) => ReactNode;
}

export function FormDialog({ title, action, danger, fields, save, onClose, children }: Props) {
  const saving = useMutation({ mutationFn: save, onSuccess: onClose });
  return (
    <Dialog opened title={title} onClose={onClose} closeOnClickOutside={false}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          saving.mutate();
        }}
      >
        <Stack gap="sm">
          {children(fieldErrors(saving.error))}
          <FormError error={saving.error} fields={fields} />
          <Group justify="flex-end" gap="xs" mt="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" color={danger ? 'red' : undefined} loading={saving.isPending}>
              {action}
            </Button>
          </Group>
        </Stack>
      </form>
    </Dialog>
  );
}
