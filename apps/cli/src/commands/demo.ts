import { type ConsoleFlags, consoleCommand, describeAddress, shutdownRequested, startConsole } from './run-console.ts';

export const demoCommand = () =>
  consoleCommand('demo', 'demo')
    .description('run the console with a sandbox broker, RPC servers and clients')
    .option('--stub <library>', "reach the sandbox broker through this build of the sandbox's stub library")
    .action(async (flags: ConsoleFlags & { stub?: string }) => {
      const shutdown = shutdownRequested();
      const { DemoEstate } = await import('../demo/demo-estate.ts');
      const server = await startConsole(flags, { extension: new DemoEstate(flags.stub), loopbackOnly: true });
      console.log(`EXX Console (demo) is running at ${describeAddress(server)}`);
      console.log(`Sign in once with this link:\n${await server.signInLink()}`);
      await shutdown;
      await server.close();
    });
