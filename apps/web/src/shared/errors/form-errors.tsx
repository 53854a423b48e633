import { ApiError } from '@exx/contract';
import { Alert } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { ErrorText } from './error-text.tsx';

const problemsOf = (error: unknown) => (error instanceof ApiError && error.problem.errors) || [];

/** The API's message for each field, for the `error` prop of inputs. */
export const fieldErrors = (error: unknown): Record<string, string | undefined> =>
  Object.fromEntries(problemsOf(error).map(({ field, message }) => [field, message]));

/** Shows whatever part of an error the inputs named in `fields` do not. */
export function FormError({ error, fields = [] }: { error: Error | null; fields?: string[] }) {
  const problems = problemsOf(error);
  const others = problems.filter(({ field }) => !fields.includes(field));
  if (!error || (problems.length > 0 && others.length === 0)) return null;
  return (
    <Alert color="red" icon={<IconAlertCircle />} p="sm">
      <ErrorText>{error.message}</ErrorText>
      {others
        .filter(({ message }) => !error.message.includes(message))
        .map(({ field, message }) => (
          <div key={field + message}>{field ? `${field}: ${message}` : message}</div>
        ))}
    </Alert>
  );
}
