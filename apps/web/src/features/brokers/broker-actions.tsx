import type { Broker } from '@exx/contract';
import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { api } from '../../api/client.ts';
import { useInstances } from '../../api/estate.ts';
import { pluralize } from '../../lib/format.ts';
import { BrokerDialog } from '../../shared/brokers/broker-dialog.tsx';
import { toBrokerConnection, toBrokerDraft } from '../../shared/brokers/broker-draft.ts';
import { ConnectionTestResult } from '../../shared/brokers/connection-test-result.tsx';
import { RemoveButton } from '../../shared/dialogs/remove-button.tsx';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Dialog } from '../../ui/dialog.tsx';

export function BrokerActions({ broker }: { broker: Broker }) {
  const { name } = broker;
  const navigate = useNavigate();
  const members = useInstances().data?.filter((instance) => instance.broker === name) ?? [];
  const observed = members.filter(({ managed }) => !managed).length;
  const test = useMutation({
    mutationFn: () => api('POST /broker-tests', { body: { ...toBrokerConnection(toBrokerDraft(broker)), name } }),
  });

  async function remove() {
    await api('DELETE /brokers/:broker', { params: { broker: name } });
    await navigate({ to: '/brokers' });
  }

  return (
    <>
      <GuardedButton
        route="POST /broker-tests"
        variant="default"
        loading={test.isPending}
        onClick={() => test.mutate()}
      >
        Test
      </GuardedButton>
      <Dialog
        opened={test.isSuccess || test.isError}
        onClose={test.reset}
        title={`Test of ${name}`}
        transitionProps={{ exitDuration: 0 }}
      >
        {test.data && <ConnectionTestResult result={test.data} />}
        <FormError error={test.error} />
      </Dialog>
      <BrokerDialog broker={broker} variant="default">
        Edit
      </BrokerDialog>
      <RemoveButton route="DELETE /brokers/:broker" name={name} blocked={observed > 0} remove={remove}>
        {observed > 0
          ? `First delete the ${pluralize(observed, 'instance')} that the console observes through this broker.`
          : `The broker keeps running. The console forgets its settings and password${members.length > 0 ? `, and shows no more figures for ${pluralize(members.length, 'instance')}` : ''}.`}
      </RemoveButton>
    </>
  );
}
