import { Button, Group } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { useState } from 'react';
import { DiscardDialog, LeaveGuard } from '../../../../shared/dialogs/leave-guard.tsx';
import { DeniableButton } from '../../../../shared/permissions/guarded.tsx';

interface Props {
  editing: boolean;
  dirty: boolean;
  /** Why the user cannot edit, or null if the user can. */
  obstacle: string | null;
  onEdit: () => void;
  onTest: () => void;
  onApply: () => void;
  onCancel: () => void;
}

const small = { size: 'xs', fz: 'sm' };

/** The Edit button, or Cancel, Test and Apply while editing. It asks before unsaved changes are discarded. */
export function EditActions({ editing, dirty, obstacle, onEdit, onTest, onApply, onCancel }: Props) {
  const [discarding, setDiscarding] = useState(false);
  // Edit and Cancel are the same button, so that it keeps the focus when editing starts or ends.
  return (
    <Group gap="xs">
      <DeniableButton
        denial={editing ? null : obstacle}
        {...small}
        variant="default"
        leftSection={!editing && <IconPencil size={15} />}
        onClick={!editing ? onEdit : dirty ? () => setDiscarding(true) : onCancel}
      >
        {editing ? 'Cancel' : 'Edit'}
      </DeniableButton>
      {editing && (
        <>
          <Button {...small} variant="default" onClick={onTest}>
            Test
          </Button>
          <Button {...small} disabled={!dirty} onClick={onApply}>
            Apply
          </Button>
        </>
      )}
      {dirty && <LeaveGuard />}
      <DiscardDialog
        opened={discarding}
        onClose={() => setDiscarding(false)}
        onConfirm={() => {
          setDiscarding(false);
          onCancel();
        }}
      />
    </Group>
  );
}
