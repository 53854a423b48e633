import { Command } from 'commander';
import type { AgentFlags } from '../agent/settings.ts';
import { askSecret } from './ask-secret.ts';
import { shutdownRequested } from './run-console.ts';

export const agentCommand = () =>
  new Command('agent')
    .description('serve installations on this host to a console; the join token comes from EXXC_JOIN_TOKEN or a prompt')
    .requiredOption('--console <url>', "the console's address; https, unless it is on this machine")
    .requiredOption('--folder <dir...>', 'a folder that the console may use; repeatable')
    .requiredOption('--data <dir>', "folder for the agent's credential, apart from those")
    .option('--ca <file>', "PEM certificate of the authority that signed the console's")
    .option('--stub <library>', 'the EntireX stub library, to reach brokers from this host')
    .action(async (flags: AgentFlags) => {
      const { runAgent } = await import('../agent/run-agent.ts');
      const shutdown = new AbortController();
      void shutdownRequested().then(() => shutdown.abort());
      const given = process.env.EXXC_JOIN_TOKEN;
      delete process.env.EXXC_JOIN_TOKEN;
      const askToken = async () => given || (process.stdin.isTTY ? askSecret('Join token') : undefined);
      await runAgent({ ...flags, askToken, report: console.log, signal: shutdown.signal });
    });
