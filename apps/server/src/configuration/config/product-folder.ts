import { posix } from 'node:path';
import { kinds } from '@exx/config';
import type { Host } from '@exx/host';

export const LICENSE_FILE = 'config/license.xml';

const markerFiles = [
  LICENSE_FILE,
  ...Object.values(kinds).flatMap(({ startScript }) => (startScript ? `bin/${startScript}` : [])),
];

/** The EntireX folder below the installation's root, or `.` where the root is that folder itself. */
export async function productFolder(host: Host): Promise<string> {
  for (const folder of ['EntireX', '.']) {
    const found = await Promise.all(
      markerFiles.map((marker) => host.stat(posix.join(folder, marker)).catch(() => null)),
    );
    if (found.some(Boolean)) return folder;
  }
  return /[\\/]entirex$/i.test((await host.describe()).root) ? '.' : 'EntireX';
}
