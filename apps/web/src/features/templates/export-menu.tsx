import { routePath } from '@exx/contract';
import { Button, Menu } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useInstallations } from '../../api/installations.ts';

export function ExportMenu() {
  const { data: installations = [] } = useInstallations();
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button variant="default" leftSection={<IconDownload size={15} />} disabled={installations.length === 0}>
          Export
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>Installation, without secrets</Menu.Label>
        {installations.map(({ name }) => (
          <Menu.Item
            key={name}
            component="a"
            download
            href={routePath('GET /installations/:installation/template', { params: { installation: name } })}
          >
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
