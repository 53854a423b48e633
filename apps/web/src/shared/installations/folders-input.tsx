import type { ComponentProps } from 'react';
import { PathsInput, pathFields } from './paths-input.tsx';

export const folderFields = (error: Error | null) => pathFields('allowedFolders', error);

export function FoldersInput(props: Pick<ComponentProps<typeof PathsInput>, 'value' | 'error' | 'onChange'>) {
  return (
    <PathsInput
      field="allowedFolders"
      label="Allowed folders"
      description="Other folders that hold its config files, scripts or logs: one full path a line, at most 20"
      {...props}
    />
  );
}
