import { pipeline } from 'node:stream/promises';
import type { AuditEntry, AuditFilter } from '@exx/contract';
import { csvLine } from '@exx/text';
import type { Caller } from '../../platform/caller.ts';
import type { Feature, RouteCall } from '../../platform/feature.ts';
import { AuditStore, auditColumns } from './audit-store.ts';
import type { AuditServices } from './services.ts';

const formats = {
  csv: {
    type: 'text/csv',
    head: `\uFEFF${csvLine(auditColumns)}`,
    line: (entry: AuditEntry) => csvLine(auditColumns.map((name) => entry[name])),
  },
  jsonl: { type: 'application/x-ndjson', head: '', line: (entry: AuditEntry) => `${JSON.stringify(entry)}\n` },
};

export const auditFeature: Feature<AuditServices> = ({ store }) => {
  const auditStore = new AuditStore(store);

  /** Callers see only the rows of the installations that they administer. */
  function search({ grants }: Caller, filter: AuditFilter) {
    const administered = grants.filter(({ role }) => role === 'administrator').map((grant) => grant.installation);
    return auditStore.search(administered, filter);
  }

  function download(extension: keyof typeof formats, { caller, query, response }: RouteCall<'GET /audit.csv'>) {
    const { type, head, line } = formats[extension];
    async function* lines() {
      yield head;
      for await (const entry of search(caller, query).all()) yield line(entry);
    }
    return pipeline(lines, response.attachment(`audit.${extension}`).type(type));
  }

  return {
    routes: {
      async 'GET /audit'({ caller, query }) {
        const found = search(caller, query);
        return { items: await found.page(query.limit, query.before), total: await found.count() };
      },
      'GET /audit.csv': (call) => download('csv', call),
      'GET /audit.jsonl': (call) => download('jsonl', call),
    },
  };
};
