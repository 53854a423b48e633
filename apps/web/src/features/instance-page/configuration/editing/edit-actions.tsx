import { Button, Group } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { useState } from 'react';
import { DiscardDialog, LeaveGuard } from '../../../../shared/dialogs/leave-guard.tsx';
import { DeniableButton } from '../../../../shared/permissions/guarded.tsx';

interface Props {
  editing: boolean;
  dirty: boolean;
  /** Why Edit is not available, if so. */
  obstacle: string | null;
  onEdit: () => void;
  onTest: () => void;
  onApply: () => void;
  onCancel: () => void;
}

const small = { size: 'xs', fz: 'sm' };

/** Edit, then Cancel, Test and Apply. Guards what is unsaved. */
export function EditActions({ editing, dirty, obstacle, onEdit, onTest, onApply, onCancel }: Props) {
  const [discarding, setDiscarding] = useState(false);
  // One button is Edit and Cancel in turn, so that it keeps the focus.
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
