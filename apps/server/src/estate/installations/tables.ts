export interface InstallationRow {
  name: string;
  host: string;
  root: string | null;
  /** A JSON array. */
  allowedFolders: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    installations: InstallationRow;
  }
}
