import { alternativeEncodings, detectFormat, detectKind, type KindId, kinds, readConfig } from '@exx/config';
import type { Instance } from '@exx/contract';
import { encodingNamed } from '@exx/text';
import { Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { DiscardDialog } from '../../../../shared/dialogs/leave-guard.tsx';
import { FormError } from '../../../../shared/errors/form-errors.tsx';
import { Panel } from '../../../../ui/panel.tsx';
import { EmptyState } from '../../../../ui/states.tsx';
import { EncodingSelect } from '../editing/encoding-select.tsx';
import { ConfigUploadButton, readConfigFile } from '../editing/upload-button.tsx';
import { MemberEditor } from './member-editor.tsx';

/** Edits a member that the console cannot reach. Its bytes never leave the browser. */
export function MemberPanel({ instance, label }: { instance: Instance; label: string }) {
  const [dirty, setDirty] = useState(false);
  const [replacement, setReplacement] = useState<File | null>(null);
  const opened = useMutation({
    async mutationFn({ file, encoding }: { file: File; encoding?: string | null }) {
      const bytes = await readConfigFile(file);
      const own = kinds[instance.kind as KindId];
      const format = own.format ?? detectFormat(file.name, bytes);
      const detected = readConfig(bytes, { format });
      const document = encoding ? readConfig(bytes, { format, encoding: encodingNamed(encoding) }) : detected;
      const kindId = own.format ? own.id : detectKind(file.name, document);
      if (!kindId) throw new Error(`${file.name} is not the configuration of a server kind that the console knows.`);
      const fitting = [detected.encoding, ...alternativeEncodings(detected, bytes)];
      return {
        file,
        bytes,
        document,
        kind: kinds[kindId],
        alternatives: fitting.filter((one) => one !== document.encoding),
      };
    },
    onSettled: () => setDirty(false),
  });
  const member = opened.data;
  const upload = <ConfigUploadButton onFile={(file) => (dirty ? setReplacement(file) : opened.mutate({ file }))} />;
  return (
    <Panel title={label} actions={upload}>
      <Stack gap="sm">
        <FormError error={opened.error} />
        {member ? (
          <>
            <Text size="xs" c="dimmed" mt={-8}>
              {member.file.name} · {member.kind.label} · {member.document.encoding} · It stays in this browser, and the
              console keeps no copy.
            </Text>
            <EncodingSelect
              encoding={member.document.encoding}
              alternatives={member.alternatives}
              chosen={member.document.encodingChosen}
              disabled={dirty}
              onChoose={(encoding) => opened.mutate({ file: member.file, encoding })}
            />
            <MemberEditor
              installation={instance.installation}
              key={opened.submittedAt}
              name={member.file.name}
              kind={member.kind}
              original={member}
              dirty={dirty}
              onDirty={setDirty}
            />
          </>
        ) : (
          <EmptyState title="No member uploaded">
            Fetch the configuration member of {instance.name} in binary mode and upload it. You edit it here, and
            download it in the same encoding and records.
          </EmptyState>
        )}
      </Stack>
      <DiscardDialog
        opened={replacement !== null}
        onClose={() => setReplacement(null)}
        onConfirm={() => {
          if (replacement) opened.mutate({ file: replacement });
          setReplacement(null);
        }}
      />
    </Panel>
  );
}
