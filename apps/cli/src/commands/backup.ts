import { resolve } from 'node:path';
import { Command } from 'commander';

export const backupCommand = () =>
  new Command('backup')
    .description("copy a console's database and key into one file, also while it runs")
    .argument('<file>', 'the file to create')
    .requiredOption('--data <dir>', "the console's data folder")
    .action(async (file: string, { data }: { data: string }) => {
      const { backUp } = await import('@exx/server');
      const bytes = await backUp(resolve(data), resolve(file));
      console.log(`Wrote ${file} (${bytes.toLocaleString('en')} bytes, mode 0600).`);
      console.log('It includes the key to the stored secrets and the admin token: guard it like a password.');
    });

export const restoreCommand = () =>
  new Command('restore')
    .description('verify a backup and put it into a data folder that no console is using')
    .argument('<file>', 'a file made by exxc backup')
    .requiredOption('--data <dir>', 'the data folder; what it holds now is kept in a subfolder')
    .action(async (file: string, { data }: { data: string }) => {
      const { restore } = await import('@exx/server');
      const { createdAt, keptIn } = await restore(resolve(file), resolve(data));
      console.log(`Restored the backup of ${createdAt} into ${data}.`);
      if (keptIn) console.log(`What it replaced is in ${keptIn}.`);
      console.log('Users, passwords and tokens are as they were then: revoke again what was revoked since.');
    });
