import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_TIMEOUT_SECONDS, TIMEOUT_RANGE } from '../package/rehearsal-record';
import { hostFault } from '../rehearsal/gateway/hosts';
import { filePath, within, type CheckFlags } from './flags';

export interface RehearseFlags extends CheckFlags {
  readonly fix?: boolean;
  readonly timeout?: number;
  readonly with?: readonly string[];
  readonly allowHost?: readonly string[];
  readonly shell?: boolean;
}

/** Parses a flag that may be given more than once. */
const repeated =
  (parse: (text: string) => string) =>
  (text: string, earlier: readonly string[] = []): string[] => [...earlier, parse(text)];

function hostName(text: string): string {
  const fault = hostFault(text);
  if (fault === undefined) return text;
  throw new InvalidArgumentError(fault);
}

export function withRehearseFlags(command: Command): Command {
  return command
    .option(
      '--timeout <seconds>',
      `how long each hook, seed or check may run (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      within(...TIMEOUT_RANGE, 'number'),
    )
    .option(
      '--with <path>',
      'another app to install first, as a source or an .apk; can be repeated',
      repeated(filePath),
    )
    .option(
      '--allow-host <host>',
      'let the sandbox reach this host, such as pypi.org or *.example.org; can be repeated',
      repeated(hostName),
    )
    .option('--shell', 'open a shell in the sandbox at the first step that fails, or else after the install');
}
