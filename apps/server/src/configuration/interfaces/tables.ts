export interface VersionRow {
  name: string;
  version: number;
  at: string;
  user: string;
  /** Where it was found; null for an upload. */
  installation: string | null;
  path: string | null;
  /** Decoded, with plain line ends. */
  text: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    interfaces: { name: string };
    interfaceVersions: VersionRow;
    interfaceServices: { name: string; broker: string; address: string };
  }
}
