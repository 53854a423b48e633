import {
  type ConfigDocument,
  ConfigError,
  checkConfig,
  editConfig,
  type FieldInput,
  groupChanges,
  readConfig,
  replaceText,
  type ServerKind,
} from '@exx/config';
import type { ConfigProblem } from '@exx/contract';

export interface Member {
  bytes: Uint8Array;
  document: ConfigDocument;
}

/** What has been typed into one form, or into the text. */
export type MemberEdit = { group: string; fields: FieldInput } | { text: string } | null;

/** Applies an edit and checks the result. The returned `member` is null if the edit cannot be written. */
export function editMember(kind: ServerKind, base: Member, edit: MemberEdit) {
  const { document } = base;
  const result = (member: Member | null, problems: ConfigProblem[], errors: Record<string, string> = {}) => ({
    member,
    problems,
    errors,
  });
  try {
    let { bytes } = base;
    if (edit && 'text' in edit) bytes = replaceText(document, edit.text);
    else if (edit) {
      const { changes, errors } = groupChanges(kind, document, edit.group, edit.fields);
      if (Object.keys(errors).length > 0) return result(null, [], errors);
      bytes = editConfig(document, changes);
    }
    const encoding = document.encodingChosen ? document.encoding : undefined;
    const after = readConfig(bytes, { format: document.format, encoding });
    const problems = checkConfig(after, kind).map((problem) => ({ ...problem, blocking: false }));
    return result({ bytes, document: after }, problems);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { code, message, key, line = null } = error;
    return result(null, [{ line, severity: 'error', code, key, message, blocking: true }]);
  }
}
