import type { FormField } from '@exx/config';
import type { ConfigProblem } from '@exx/contract';

const ADDRESS_KEYS = /^(entirex\.server\.serveraddress|class|servername|service)$/;
const WORKER_KEYS = /^(entirex\.server\.maxservers|maxworkers|workermodel)$/;

function storesKey({ store }: FormField, key: string): boolean {
  if ('key' in store) return store.key === key && (!('part' in store) || store.part === 'host');
  return store.in === 'address'
    ? ADDRESS_KEYS.test(key)
    : store.in === 'workers' && store.part === 'max' && WORKER_KEYS.test(key);
}

/** Maps each form field's name to the message of the file error that concerns it. */
export const errorsByField = (fields: FormField[], problems: ConfigProblem[]): Record<string, string> =>
  Object.fromEntries(
    problems.flatMap(({ severity, key = '', message }) => {
      const field = severity === 'error' && fields.find((candidate) => storesKey(candidate, key));
      return field ? [[field.name, message]] : [];
    }),
  );
