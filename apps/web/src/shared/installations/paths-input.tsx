import { Textarea } from '@mantine/core';
import type { ComponentProps } from 'react';
import { monoInput } from '../../ui/mono.tsx';
import { fieldErrors } from '../errors/form-errors.tsx';

export const parsePaths = (text: string) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** The API's error field names that belong to the list or to one of its lines. */
export const pathFields = (list: string, error: Error | null) =>
  Object.keys(fieldErrors(error)).filter((field) => field.startsWith(list));

interface Props {
  /** The list's name in the request. */
  field: string;
  label: string;
  description: string;
  value: string;
  error: Error | null;
  onChange: (value: string) => void;
}

/** A textarea for a list of paths, with one path on each line. */
export function PathsInput({ field, error, onChange, ...input }: Props) {
  return (
    <Textarea
      autosize
      minRows={2}
      error={pathFields(field, error)
        .map((name) => fieldErrors(error)[name])
        .join(' ')}
      onChange={({ target }) => onChange(target.value)}
      {...input}
      {...monoInput}
    />
  );
}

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
