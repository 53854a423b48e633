import { type ConsoleFlags, consoleCommand, describeAddress, shutdownRequested, startConsole } from './run-console.ts';

export const serveCommand = () =>
  consoleCommand('serve', 'data')
    .description('run the console; the instances that it starts keep running when it ends')
    .action(async (flags: ConsoleFlags) => {
      const shutdown = shutdownRequested();
      const server = await startConsole(flags);
      console.log(`EXX Console is running at ${describeAddress(server)}`);
      if (await server.needsSignInLink())
        console.log(`Sign in once with this link, then set a password:\n${await server.signInLink()}`);
      await shutdown;
      await server.close();
    });
