import { useState } from 'react';
import type { Schema } from './entries.ts';
import classes from './reference.module.css';

export type Components = Record<string, Schema>;
type Branch = { name: string; schema: Schema; optional?: boolean };

const nameOf = ({ $ref }: Schema) => $ref?.split('/').at(-1);
const unionMembers = (schema: Schema) => schema.anyOf ?? schema.oneOf;
const nonNullMembers = (schema: Schema) => unionMembers(schema)?.filter(({ type }) => type !== 'null');

function typeOf(schema: Schema): string {
  const values = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.prefixItems) return `[${schema.prefixItems.map(typeOf).join(', ')}]`;
  if (typeof schema.items === 'object') return `list of ${typeOf(schema.items)}`;
  const plain = schema.format ?? [schema.type ?? 'anything'].flat().join(' | ');
  return nameOf(schema) ?? unionMembers(schema)?.map(typeOf).join(' | ') ?? plain;
}

function branchesOf(schema: Schema, components: Components): Branch[] {
  const choices = nonNullMembers(schema);
  const only = choices?.length === 1 ? choices[0] : undefined;
  const inner = components[nameOf(schema) ?? ''] ?? only ?? schema.items;
  if (typeof inner === 'object') return branchesOf(inner, components);
  if (choices?.some((choice) => branchesOf(choice, components).length)) {
    return choices.map((choice, at) => ({ name: `choice ${at + 1}`, schema: choice }));
  }
  const { properties = {}, required = [], additionalProperties: rest } = schema;
  return [
    ...Object.entries(properties).map(([name, schema]) => ({ name, schema, optional: !required.includes(name) })),
    ...(typeof rest === 'object' ? [{ name: 'any key', schema: rest }] : []),
  ];
}

function notesOf({ schema, optional }: Branch): string {
  const { description, minimum, maximum, maxLength, maxItems, pattern } = { ...nonNullMembers(schema)?.[0], ...schema };
  return [
    optional && 'optional',
    'default' in schema && `default ${JSON.stringify(schema.default)}`,
    minimum !== undefined && `at least ${minimum}`,
    maximum !== undefined && `at most ${maximum}`,
    maxLength && `up to ${maxLength} characters`,
    maxItems && `up to ${maxItems} items`,
    pattern && `matches ${pattern}`,
    description,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function SchemaTree({
  components,
  unfolded,
  ...branch
}: Branch & { components: Components; unfolded?: boolean }) {
  const [open, setOpen] = useState(unfolded);
  const branches = branchesOf(branch.schema, components);
  const line = (
    <>
      {branch.name && <b>{branch.name}</b>} <code>{typeOf(branch.schema)}</code> <small>{notesOf(branch)}</small>
    </>
  );
  if (branches.length === 0) return <div className={classes.leaf}>{line}</div>;
  return (
    <details
      className={classes.branch}
      open={open}
      onToggle={(event) => event.target === event.currentTarget && setOpen(event.currentTarget.open)}
    >
      <summary>{line}</summary>
      {open && branches.map((child) => <SchemaTree key={child.name} components={components} {...child} />)}
    </details>
  );
}
