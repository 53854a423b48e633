import { TextInput } from '@mantine/core';
import { monoInput } from '../../../ui/mono.tsx';

export function ConfirmNameInput({
  name,
  value,
  onChange,
}: {
  name: string;
  value: string;
  onChange: (to: string) => void;
}) {
  return (
    <TextInput
      {...monoInput}
      label={`Type ${name} to confirm`}
      autoComplete="off"
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
