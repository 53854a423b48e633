import { type KindId, kinds } from '@exx/config';
import { Alert, NativeSelect, Stack, TextInput } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';

export interface Basics {
  installation: string;
  kind: KindId;
  name: string;
}

const KIND_OPTIONS = Object.values(kinds).flatMap(({ id, label, wizard }) =>
  wizard.length ? { value: id, label } : [],
);

interface Props {
  basics: Basics;
  installations: string[];
  errors: Record<string, string | undefined>;
  onChange: (basics: Basics) => void;
}

export function BasicsStep({ basics, installations, errors, onChange }: Props) {
  const bound = (field: keyof Basics) => ({
    value: basics[field],
    error: errors[field],
    onChange: (event: { target: { value: string } }) => onChange({ ...basics, [field]: event.target.value }),
  });
  return (
    <>
      <Stack gap="sm" maw={420}>
        <NativeSelect label="Installation" data={installations} {...bound('installation')} />
        <NativeSelect label="Kind" data={KIND_OPTIONS} {...bound('kind')} />
        <TextInput
          label="Instance name"
          description="Letters, digits, dashes and underscores, such as Payroll."
          aria-required
          autoComplete="off"
          {...bound('name')}
        />
      </Stack>
      {errors.startScript && (
        <Alert
          color="red"
          p="sm"
          title="Its start script cannot be used"
          icon={<IconAlertCircle />}
          style={{ overflowWrap: 'anywhere' }}
        >
          {errors.startScript}
        </Alert>
      )}
    </>
  );
}
