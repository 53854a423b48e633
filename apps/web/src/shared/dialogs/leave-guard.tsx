import { Text } from '@mantine/core';
import { useBlocker } from '@tanstack/react-router';
import { ConfirmDialog } from './confirm-dialog.tsx';

/** While this component is rendered, the user must confirm before navigating away or closing the page. */
export function LeaveGuard() {
  const { status, proceed, reset } = useBlocker({ shouldBlockFn: () => true, withResolver: true });
  return <DiscardDialog opened={status === 'blocked'} onConfirm={() => proceed?.()} onClose={() => reset?.()} />;
}

export function DiscardDialog(props: { opened: boolean; onConfirm: () => void; onClose: () => void }) {
  return (
    <ConfirmDialog title="Discard your changes?" confirmLabel="Discard changes" danger {...props}>
      <Text size="sm">What you have entered here is not saved.</Text>
    </ConfirmDialog>
  );
}
