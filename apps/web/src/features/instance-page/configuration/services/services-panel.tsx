import type { ServiceEdit } from '@exx/config';
import type { Instance } from '@exx/contract';
import { usePermissionChecks } from '../../../../api/permissions.ts';
import { EditFrame } from '../editing/edit-frame.tsx';
import { useConfigEdit } from '../editing/use-config-edit.ts';
import { ServicesTable } from './services-table.tsx';

export function ServicesPanel({ instance }: { instance: Instance }) {
  const edit = useConfigEdit(instance, 'SERVICES');
  const edits = (edit.draft?.services ?? null) as ServiceEdit[] | null;
  const codeDenial = usePermissionChecks().roleDenial('administrator', instance.installation);
  return (
    <EditFrame instance={instance} label="Services" edit={edit}>
      {({ text }) => (
        <ServicesTable text={text ?? ''} edits={edits} codeDenial={codeDenial} onChange={edit.setServices} />
      )}
    </EditFrame>
  );
}
