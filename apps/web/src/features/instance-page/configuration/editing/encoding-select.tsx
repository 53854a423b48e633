import { Alert, NativeSelect, Text } from '@mantine/core';

interface Props {
  encoding: string;
  /** The others that fit the file. */
  alternatives: string[];
  chosen: boolean;
  disabled: boolean;
  /** Null goes back to detection. */
  onChoose: (encoding: string | null) => void;
}

/** Shown only where the encoding is in doubt, or was chosen. */
export function EncodingSelect({ encoding, alternatives, chosen, disabled, onChoose }: Props) {
  if (!chosen && alternatives.length === 0) return null;
  const select = (
    <NativeSelect
      label="Encoding"
      size="xs"
      maw={220}
      disabled={disabled}
      value={chosen ? encoding : ''}
      data={[
        { value: '', label: chosen ? 'Detect it' : `Not chosen (read as ${encoding})` },
        encoding,
        ...alternatives,
      ]}
      onChange={(event) => onChoose(event.target.value || null)}
    />
  );
  if (chosen) return select;
  return (
    <Alert role="status" color="yellow" py={8} px="sm">
      <Text size="sm" mb={4}>
        The encoding is ambiguous: some characters of this file read differently in {alternatives.join(', ')}. Choose
        the one that your site uses before you edit.
      </Text>
      {select}
    </Alert>
  );
}
