import type { Parameter } from '../parameters/parameter.ts';

interface Evidence {
  /** Keys whose default the vendor gives for this kind. */
  knownDefaults: string[];
  /** Keys that no source for this kind names. */
  unconfirmed: string[];
}

/** For a catalogue that is taken from a sibling kind. The doubt goes into the help, which is shown beside a default. */
export function borrowed(parameters: Parameter[], { knownDefaults, unconfirmed }: Evidence): Parameter[] {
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
