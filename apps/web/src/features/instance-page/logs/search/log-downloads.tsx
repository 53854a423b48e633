import { type InstanceRef, routePath } from '@exx/contract';
import { Button } from '@mantine/core';
import { IconDownload, IconFileZip } from '@tabler/icons-react';

const LINK = { component: 'a', download: true, size: 'xs', variant: 'default' } as const;

/** `log` is the id of a log file. */
export function LogDownloads({ instance, log }: { instance: InstanceRef; log: string }) {
  return (
    <Button.Group>
      <Button
        {...LINK}
        href={routePath('GET /instances/:installation/:id/logs/:log/raw', { params: { ...instance, log } })}
        leftSection={<IconDownload size={15} />}
      >
        Download
      </Button>
      <Button
        {...LINK}
        href={routePath('GET /instances/:installation/:id/log-archive', { params: instance })}
        leftSection={<IconFileZip size={15} />}
      >
        All as zip
      </Button>
    </Button.Group>
  );
}
