import { Text } from '@mantine/core';
import { useBlocker } from '@tanstack/react-router';
import { ConfirmDialog } from './confirm-dialog.tsx';

/** While it is rendered, leaving the view or the page has to be confirmed. */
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
