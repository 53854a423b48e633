import { Alert, NativeSelect, Text } from '@mantine/core';

interface Props {
  encoding: string;
  /** The other encodings that the file could be in. */
  alternatives: string[];
  chosen: boolean;
  disabled: boolean;
  /** Called with null when the user returns to automatic detection. */
  onChoose: (encoding: string | null) => void;
}

/**
 * Lets the user choose a file's encoding. It appears only if detection is ambiguous or an encoding was already chosen.
 */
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
