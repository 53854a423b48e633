import { maxConfigBytes } from '@exx/config';
import { FileButton } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useRef } from 'react';
import { DeniableButton } from '../../../../shared/permissions/guarded.tsx';

export async function readConfigFile(file: File): Promise<Uint8Array> {
  if (file.size > maxConfigBytes)
    throw new Error(`${file.name} is larger than 5 MB, the limit for a configuration file.`);
  return new Uint8Array(await file.arrayBuffer());
}

export function ConfigUploadButton({
  denial = null,
  onFile,
}: {
  denial?: string | null;
  onFile: (file: File) => void;
}) {
  const reset = useRef<() => void>(null);
  function choose(file: File | null) {
    if (file) onFile(file);
    // The input is reset, so that choosing the same file again fires a change event.
    reset.current?.();
  }
  return (
    <FileButton resetRef={reset} onChange={choose} inputProps={{ 'aria-label': 'File to upload' }}>
      {(props) => (
        <DeniableButton
          {...props}
          size="xs"
          fz="sm"
          variant="default"
          denial={denial}
          leftSection={<IconUpload size={15} />}
        >
          Upload
        </DeniableButton>
      )}
    </FileButton>
  );
}
