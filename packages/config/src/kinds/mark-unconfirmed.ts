import type { Parameter } from '../parameters/parameter.ts';

interface Evidence {
  /** Keys whose default the vendor gives for this kind. */
  knownDefaults: string[];
  /** Keys that no source for this kind names. */
  unconfirmed: string[];
}

/**
 * Marks what is unconfirmed in parameters that are copied from a similar kind. An assumed default is noted in the help
 * text, because that is shown beside the default.
 */
export function markUnconfirmed(parameters: Parameter[], { knownDefaults, unconfirmed }: Evidence): Parameter[] {
  return parameters.map((parameter) => {
    const { key, help } = parameter;
    const assumed = parameter.default !== undefined && !knownDefaults.includes(key);
    return {
      ...parameter,
      ...(assumed && { help: `${help} The default is assumed.` }),
      ...(unconfirmed.includes(key) && { unconfirmed: true }),
    };
  });
}
