import type { ComponentProps } from 'react';
import { FormDialog as Dialog } from '../../shared/dialogs/form-dialog.tsx';
import { refreshSettings } from './queries.ts';

export function SettingsDialog({ save, ...dialog }: ComponentProps<typeof Dialog>) {
  return <Dialog {...dialog} save={() => save().then(refreshSettings)} />;
}
