import { addressOf, type ConsoleFlags, consoleCommand, openConsole, shutdownRequested } from './run-console.ts';

export const demoCommand = () =>
  consoleCommand('demo', 'demo')
    .description('run the console with a sandbox broker, RPC servers and clients')
    .option('--stub <library>', "reach the sandbox broker through this build of the sandbox's stub library")
    .action(async (flags: ConsoleFlags & { stub?: string }) => {
      const ending = shutdownRequested();
      const { DemoEstate } = await import('../demo/demo-estate.ts');
      const server = await openConsole(flags, new DemoEstate(flags.stub));
      console.log(`EXX Console (demo) is running at ${addressOf(server)}`);
      console.log(`Sign in once with this link:\n${await server.signInLink()}`);
      await ending;
      await server.close();
    });
