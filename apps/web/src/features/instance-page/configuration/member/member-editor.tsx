import { maskedText, readGroup, type ServerKind, storedSecrets } from '@exx/config';
import { Button, Group, NativeSelect, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import { usePermissionChecks } from '../../../../api/permissions.ts';
import { FieldInputs } from '../../../../shared/config/config-fields.tsx';
import { LeaveGuard } from '../../../../shared/dialogs/leave-guard.tsx';
import { errorsByField } from '../editing/field-problems.ts';
import { lineDiff } from '../editing/line-diff.ts';
import { ProblemList } from '../editing/problem-list.tsx';
import { Diff, ReviewDialog, RiskCheckbox } from '../editing/review-dialog.tsx';
import { LazyEditor } from '../editor/lazy-editor.tsx';
import { editMember, type Member, type MemberEdit } from './edit-member.ts';

const DEBOUNCE_MS = 300;

function download(name: string, bytes: Uint8Array) {
  const href = URL.createObjectURL(new Blob([bytes.slice()]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

interface Props {
  installation: string;
  name: string;
  kind: ServerKind;
  original: Member;
  /** Whether there are edits that have not been downloaded. */
  dirty: boolean;
  onDirty: (dirty: boolean) => void;
}

export function MemberEditor({ installation, name, kind, original, dirty, onDirty }: Props) {
  const isAdministrator = !usePermissionChecks().roleDenial('administrator', installation);
  const [view, setView] = useState(kind.groups[0]?.id ?? '');
  const [draft, setDraft] = useState({ base: original, edit: null as MemberEdit });
  const [reviewed, setReviewed] = useState<ReturnType<typeof editMember> | null>(null);
  const [override, setOverride] = useState(false);
  const [settled] = useDebouncedValue(draft, DEBOUNCE_MS);
  const { member, problems, errors } = useMemo(() => editMember(kind, settled.base, settled.edit), [kind, settled]);
  const { base, edit } = draft;
  const group = kind.groups.find(({ id }) => id === view);
  const typed = edit && 'fields' in edit ? edit.fields : {};
  const text = useMemo(() => maskedText(base.document), [base]);

  function updateEdit(next: MemberEdit) {
    setDraft({ base, edit: next });
    onDirty(true);
  }

  function switchView(next: string) {
    const { member } = editMember(kind, base, edit);
    if (!member) return;
    setDraft({ base: member, edit: null });
    setView(next);
  }

  const result = reviewed?.member;
  const faulty = reviewed?.problems.some(({ severity }) => severity === 'error');
  const diff = useMemo(
    () => (result ? lineDiff(maskedText(original.document), maskedText(result.document)) : []),
    [original, result],
  );
  const views = [...kind.groups.map(({ id, label }) => ({ value: id, label })), { value: '', label: 'Text' }];
  return (
    <>
      {dirty && <LeaveGuard />}
      <Group align="flex-end" gap="xs">
        <NativeSelect
          label="Show"
          data={views}
          value={view}
          disabled={!member}
          onChange={(event) => switchView(event.target.value)}
        />
        <Button disabled={!member} onClick={() => setReviewed(editMember(kind, base, edit))}>
          Review and download
        </Button>
      </Group>
      {group ? (
        <FieldInputs
          fields={group.fields}
          storedSecrets={storedSecrets(kind, base.document, view)}
          values={{ ...readGroup(kind, base.document, view), ...typed }}
          errors={{ ...errorsByField(group.fields, problems), ...errors }}
          onChange={(field, value) => updateEdit({ group: view, fields: { ...typed, [field]: value } })}
        />
      ) : (
        <LazyEditor
          value={edit && 'text' in edit ? edit.text : text}
          kind={kind.id}
          problems={problems}
          readOnly={false}
          onChange={(text) => updateEdit({ text })}
        />
      )}
      <ProblemList problems={problems} />
      {result && (
        <ReviewDialog
          saving={false}
          saveLabel="Download"
          blocked={faulty && !override}
          onClose={() => setReviewed(null)}
          onSave={() => {
            download(name, result.bytes);
            setReviewed(null);
            onDirty(false);
          }}
        >
          {diff.length > 0 ? (
            <Diff lines={diff} />
          ) : (
            <Text size="sm">Nothing but secrets differs from the upload.</Text>
          )}
          <ProblemList problems={reviewed.problems} />
          {faulty && isAdministrator && (
            <RiskCheckbox label="Override the errors and download anyway" checked={override} onChange={setOverride} />
          )}
          <Text size="sm">
            The download is in {result.document.encoding} and holds the real secrets. Transfer it in binary mode.
          </Text>
        </ReviewDialog>
      )}
    </>
  );
}
