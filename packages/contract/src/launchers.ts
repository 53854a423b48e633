import { z } from 'zod';

const argument = z
  .string()
  .max(1024)
  .regex(/^\P{Cc}*$/u, 'An argument cannot hold control characters.');

/** The program, then its arguments. No shell reads it. */
const command = z
  .array(argument)
  .min(1, 'Enter a command.')
  .max(32)
  .refine(([program]) => Boolean(program?.trim()), 'Name the program first.');

/** What starts, stops and finds an instance's process. */
export const launcher = z.discriminatedUnion('type', [
  /** Runs the instance's start script, and signals the process. */
  z.strictObject({ type: z.literal('script') }),
  /** Runs the site's own commands, so that its supervisor stays in charge. */
  z.strictObject({
    type: z.literal('commands'),
    start: command,
    /** If there is no stop command, the console ends the process itself, as `script` does. */
    stop: command.nullable().default(null),
    /** The status command prints the process ID, or 0 for none. If it prints no number, exit code 0 means running. */
    status: command.nullable().default(null),
    timeoutSeconds: z.int().min(1).max(600).default(120),
  }),
  /** Neither starts nor stops the instance, which the console only observes. */
  z.strictObject({ type: z.literal('none') }),
]);
export type LauncherSetting = z.infer<typeof launcher>;

/** A launcher that fits what the console has seen, and the sentence that says why. */
export const launcherProposal = z.object({ reason: z.string(), launcher: launcher.nullable() });
export type LauncherProposal = z.infer<typeof launcherProposal>;
