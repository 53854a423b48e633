import { z } from 'zod';
import { filePath, listOf, name, type RouteTable, timestamp } from './route.ts';

const service = z.strictObject({
  broker: name,
  address: z
    .string()
    .trim()
    .regex(/^[^\s/\p{Cc}]{1,32}(\/[^\s/\p{Cc}]{1,32}){2}$/u, 'Use CLASS/SERVER/SERVICE, each of 1 to 32 characters.'),
});
export type InterfaceService = z.infer<typeof service>;

const interfaceFile = z.object({
  name: z.string(),
  /** The newest version, which is the one that the catalogue shows. */
  version: z.int(),
  programs: z.int(),
  services: z.array(service),
  /** The versions, newest first. `source` is null for an upload, and for an installation that the caller cannot see. */
  versions: z.array(z.object({ version: z.int(), at: timestamp, user: z.string(), source: z.string().nullable() })),
});
export type InterfaceFile = z.infer<typeof interfaceFile>;

const programSummary = z.object({
  interface: z.string(),
  library: z.string(),
  libraryAlias: z.string().nullable(),
  program: z.string(),
  alias: z.string().nullable(),
  /** Why reliable RPC cannot call it; null if it can. */
  reliableObstacle: z.string().nullable(),
  services: z.array(service),
});
export type ProgramSummary = z.infer<typeof programSummary>;

/** A row of the parameter tree; members follow their group or structure, one level deeper. */
const parameterRow = z.object({
  depth: z.int(),
  name: z.string(),
  type: z.string(),
  dimensions: z.string(),
  direction: z.string(),
  attributes: z.string(),
});
export type ParameterRow = z.infer<typeof parameterRow>;

const programDetail = programSummary.extend({
  parameters: z.array(parameterRow),
  /** The tree was too long to list in full. */
  cutShort: z.boolean(),
  declarations: z.array(z.object({ language: z.string(), text: z.string() })),
});
export type ProgramDetail = z.infer<typeof programDetail>;

const idlFault = z.object({
  line: z.int().nullable(),
  column: z.int().nullable(),
  /** False for a warning, which does not keep the file from being stored. */
  error: z.boolean(),
  message: z.string(),
  /** The faulty line, or its part around the column, with the column's offset in that text. */
  excerpt: z.object({ text: z.string(), offset: z.int() }).nullable(),
});
export type IdlDiagnostic = z.infer<typeof idlFault>;

const change = z.object({ breaking: z.boolean(), subject: z.string(), message: z.string() });
export type InterfaceChange = z.infer<typeof change>;

const upload = z.strictObject({
  name,
  content: z.base64('Send the file in base64.'),
  /** The encoding is detected if it is absent. */
  encoding: z.string().max(32).optional(),
});

const preview = z.object({
  outcome: z.enum(['faulty', 'new', 'changed', 'unchanged']),
  /** The newest stored version. */
  version: z.int().nullable(),
  programs: z.int(),
  faults: z.array(idlFault),
  changes: z.array(change),
});
export type InterfacePreview = z.infer<typeof preview>;

const stored = z.object({ name: z.string(), version: z.int(), outcome: z.enum(['new', 'changed', 'unchanged']) });

const foundFile = preview.extend({ installation: z.string(), path: z.string(), name: z.string() });
export type FoundInterface = z.infer<typeof foundFile>;

const callers = z.object({
  broker: z.string(),
  readAt: timestamp.nullable(),
  /** Why the callers at this broker are unknown. */
  error: z.string().nullable(),
  clients: listOf(z.object({ userId: z.string(), seqno: z.string(), hostName: z.string(), application: z.string() })),
  conversations: listOf(z.object({ id: z.string(), userId: z.string(), address: z.string(), server: z.string() })),
});
export type BrokerCallers = z.infer<typeof callers>;

const programQuery = z.strictObject({ library: z.string().max(256), program: z.string().max(256) });
const version = z.coerce.number().int().min(1);

export const interfacesRoutes = {
  'GET /interfaces': {
    summary: 'List the IDL files, with their versions and services',
    access: 'viewer',
    response: listOf(interfaceFile),
  },
  'POST /interfaces': {
    summary: 'Store an IDL file; a changed one becomes a new version',
    access: 'operator',
    body: upload,
    response: stored,
  },
  'POST /interface-previews': {
    summary: 'Check an IDL file and compare it with the stored version, without storing it',
    access: 'operator',
    body: upload,
    response: preview,
  },
  'DELETE /interfaces/:name': { summary: 'Delete an IDL file with all its versions', access: 'operator' },
  'POST /interfaces/:name/services': { summary: 'Attach an IDL file to a service', access: 'operator', body: service },
  'DELETE /interfaces/:name/services': {
    summary: 'Detach an IDL file from a service',
    access: 'operator',
    query: service,
  },
  'GET /interfaces/:name/comparison': {
    summary: 'List the changes between two versions, and say which break callers',
    access: 'viewer',
    query: z.strictObject({ from: version, to: version }),
    response: listOf(change),
  },
  'GET /interfaces/:name/program': {
    summary: "Read a program's parameter tree and declarations",
    access: 'viewer',
    query: programQuery,
    response: programDetail,
  },
  'GET /interfaces/:name/callers': {
    summary: 'List the clients and conversations that name a program now, by broker',
    access: 'viewer',
    query: programQuery,
    response: listOf(callers),
  },
  'GET /interface-programs': {
    summary: 'Search the catalogue of programs; the first 500 are listed',
    access: 'viewer',
    query: z.strictObject({
      /** Search words. Each must occur in a library, program, alias, parameter, service or file name. */
      search: z.string().max(256).optional(),
      /** `LIBRARY.PROGRAM` or `PROGRAM`, by name or alias, as a broker reports it. */
      call: z.string().max(512).optional(),
      interface: z.string().max(64).optional(),
    }),
    response: listOf(programSummary),
  },
  'GET /found-interfaces': {
    summary: 'Search the installations for IDL files',
    access: 'operator',
    response: listOf(foundFile).extend({ gaps: z.array(z.string()) }),
  },
  'POST /interface-imports': {
    summary: 'Store an IDL file that lies in an installation',
    access: 'operator',
    body: z.strictObject({
      name,
      installation: name,
      path: filePath.regex(/\.idl$/i, 'Name a file that ends in .idl.'),
    }),
    response: stored,
  },
} satisfies RouteTable;
