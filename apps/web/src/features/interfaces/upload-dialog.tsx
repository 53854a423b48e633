import { maxConfigBytes } from '@exx/config';
import { encodings, formatSize } from '@exx/text';
import { Button, FileInput, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue, useDisclosure } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { breaksCallers, ImportPreview } from './import-preview.tsx';
import { refreshInterfaces } from './queries.ts';

async function readIdlFile(file: File): Promise<string> {
  if (file.size > maxConfigBytes) throw new Error(`${file.name} is too large: ${formatSize(file.size)}.`);
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''));
}

interface StepProps {
  file: File;
  fixedName?: string;
  last: boolean;
  onDone: () => void;
}

function UploadStep({ file, fixedName, last, onDone }: StepProps) {
  const [typed, setTyped] = useState(fixedName ?? file.name.replace(/\.idl$/i, '').replace(/[^\w.-]+/g, '-'));
  const [name] = useDebouncedValue(typed, 400);
  const [encoding, setEncoding] = useState('');
  const preview = useQuery({
    queryKey: ['interface-preview', file.name, file.lastModified, name, encoding],
    async queryFn() {
      const body = { name, content: await readIdlFile(file), encoding: encoding || undefined };
      return { body, ...(await api('POST /interface-previews', { body })) };
    },
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { data } = preview;
  const storing = useMutation({
    mutationFn: async () => data && api('POST /interfaces', { body: data.body }),
    onSuccess() {
      onDone();
      void refreshInterfaces();
    },
  });
  const breaking = data && breaksCallers(data);
  return (
    <>
      <Text fw={600}>{file.name}</Text>
      <Group grow align="flex-start">
        <TextInput
          label="Name in the catalogue"
          value={typed}
          readOnly={!!fixedName}
          onChange={(event) => setTyped(event.currentTarget.value)}
        />
        <NativeSelect
          label="Encoding"
          data={[{ value: '', label: 'Detect' }, ...encodings]}
          value={encoding}
          onChange={(event) => setEncoding(event.currentTarget.value)}
        />
      </Group>
      <QueryState query={preview}>{(result) => <ImportPreview preview={result} />}</QueryState>
      <FormError error={storing.error} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onDone}>
          {last ? 'Cancel' : 'Skip'}
        </Button>
        <Button
          color={breaking ? 'red' : undefined}
          disabled={typed !== name || (data?.outcome !== 'new' && data?.outcome !== 'changed')}
          loading={storing.isPending}
          onClick={() => storing.mutate()}
        >
          {breaking ? 'Store anyway' : 'Store'}
        </Button>
      </Group>
    </>
  );
}

function UploadSteps({ name, onClose }: { name?: string; onClose: () => void }) {
  const [[file, ...rest], setFiles] = useState<File[]>([]);
  const next = () => (rest.length > 0 ? setFiles(rest) : onClose());
  return (
    <Stack gap="sm">
      <FileInput
        multiple
        label="IDL files"
        description="Each is checked, and compared with the stored file of the same name, before you store it."
        placeholder="Choose files"
        value={file ? [file, ...rest] : []}
        onChange={setFiles}
      />
      {file && (
        <UploadStep
          key={`${rest.length} ${file.name} ${file.lastModified}`}
          file={file}
          fixedName={name}
          last={rest.length === 0}
          onDone={next}
        />
      )}
    </Stack>
  );
}

/** With a name, it uploads a new version of that file. */
export function IdlUploadButton({ name }: { name?: string }) {
  const [opened, { open, close }] = useDisclosure(false);
  const title = name ? 'Upload a new version' : 'Upload IDL files';
  return (
    <>
      <GuardedButton route="POST /interfaces" onClick={open}>
        {title}
      </GuardedButton>
      <Dialog opened={opened} title={title} size="xl" onClose={close} closeOnClickOutside={false}>
        <UploadSteps name={name} onClose={close} />
      </Dialog>
    </>
  );
}
