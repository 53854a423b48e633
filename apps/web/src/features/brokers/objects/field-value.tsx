import type { ObjectField, ObjectRecord } from '@exx/contract';
import { InstanceLink } from '../../../shared/instances/instance-link.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { fieldText } from './field-text.ts';
import classes from './objects.module.css';

export function FieldValue({ field, record }: { field: ObjectField; record: ObjectRecord }) {
  const text = fieldText(field, record[field.name]);
  if (!text) return '–';
  if (field.name === 'instance') {
    const [installation = '', id = ''] = text.split('/');
    return <InstanceLink instance={{ installation, id }} />;
  }
  if (field.name.endsWith('RPC-PROGRAM-NAME')) {
    const call = [record[field.name.replace('PROGRAM', 'LIBRARY')], text].filter(Boolean).join('.');
    return (
      <TextLink to="/interfaces" search={{ call }}>
        <span className={classes.mono} title={call}>
          {text}
        </span>
      </TextLink>
    );
  }
  const raw = String(record[field.name]);
  return (
    <span className={field.kind === 'id' ? classes.mono : undefined} title={field.kind === 'id' ? text : raw}>
      {text}
    </span>
  );
}
