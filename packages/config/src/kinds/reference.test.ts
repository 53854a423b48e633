import { expect, it } from 'vitest';
import { brokerAttributes } from '../broker-attributes/catalogue.ts';
import { kinds } from './kinds.ts';

const code = (text) => (text ? `\`${text}\`` : '');

function row(parameter) {
  const { key, shortest, aliases = [], type, range, maxLength, choices = [], help, retired } = parameter;
  const values = [
    range ? `${range.min} to ${range.max}` : type !== 'choice' && type,
    maxLength && `up to ${maxLength} characters`,
    ...choices.map(code),
  ];
  const flags = {
    required: 'Required.',
    repeatable: 'May repeat.',
    secret: 'Secret.',
    runsCode: 'Runs code.',
    unconfirmed: 'Unconfirmed.',
  };
  const cells = [
    [key, shortest, ...aliases].filter(Boolean).map(code).join(', '),
    values.filter(Boolean).join(', '),
    code(parameter.default),
    [
      help,
      ...Object.keys(flags).flatMap((flag) => (parameter[flag] ? flags[flag] : [])),
      ...(retired ? [`Retired: use ${retired}.`] : []),
    ].join(' '),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

const table = (title, parameters) =>
  [
    `## ${title}`,
    '',
    '| Key, shortest form, aliases | Values | Default | Meaning |',
    '|---|---|---|---|',
    ...parameters.map(row),
  ].join('\n');

it('docs/parameters.md lists the catalogues as they are', async () => {
  const servers = Object.values(kinds).filter(({ isBroker, format }) => format && !isBroker);
  const page = [
    '# Parameters',
    'Generated from the catalogues by `npx vitest run packages/config/src/kinds/reference.test.ts -u`.\n[Configuration files](config-files.md) says what each rests on.',
    ...servers.map((kind) =>
      table(kind.label, [
        ...kind.parameters,
        ...(kind.keyPrefixes ?? []).map((prefix) => ({
          key: `${prefix}NAME`,
          type: 'text',
          help: 'One for each IDL library.',
          runsCode: true,
        })),
      ]),
    ),
    ...Object.entries(brokerAttributes)
      .filter(([, attributes]) => attributes.length > 0)
      .map(([section, attributes]) => table(`Broker: DEFAULTS=${section}`, attributes)),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../../../docs/parameters.md');
});
