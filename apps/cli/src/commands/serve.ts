import { addressOf, type ConsoleFlags, consoleCommand, openConsole, shutdownRequested } from './run-console.ts';

export const serveCommand = () =>
  consoleCommand('serve', 'data')
    .description('run the console; the instances that it starts keep running when it ends')
    .action(async (flags: ConsoleFlags) => {
      const ending = shutdownRequested();
      const server = await openConsole(flags);
      console.log(`EXX Console is running at ${addressOf(server)}`);
      if (await server.needsSignInLink())
        console.log(`Sign in once with this link, then set a password:\n${await server.signInLink()}`);
      await ending;
      await server.close();
    });
