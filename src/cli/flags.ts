// The flags that lint, rehearse, pack and create share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FAIL_LEVELS, type FailLevel } from '../lint/finding';
import { FORMATS, type Format } from '../report/formats';

export interface CheckFlags {
  readonly format: Format;
  readonly failOn: FailLevel;
  readonly quiet?: boolean;
  readonly baseline?: string;
  readonly config?: string;
  readonly appVersion?: string;
  readonly architecture?: string;
  readonly from?: string;
  readonly release?: boolean;
  readonly suppress: boolean;
}

/** Parses the value of a flag that names a file. An empty one comes from a variable that is not set. */
export function filePath(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError("Give a file's path, or leave the flag out.");
}

export function withCheckFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to write the report').choices(FORMATS).default('text'))
    .addOption(new Option('--fail-on <level>', 'the mildest finding that fails').choices(FAIL_LEVELS).default('error'))
    .option('--quiet', 'show errors alone')
    .option('--no-suppress', 'show the findings that comments and "ignore" silence')
    .option('--baseline <file>', 'an earlier JSON report: its warnings and notices are counted, not shown', filePath)
    .option(
      '--config <file>',
      "the settings file (default: the nearest asustor-apk.json, up to the repository's root)",
      filePath,
    )
    .option('--app-version <version>', 'use this version instead of the one in config.json')
    .option('--architecture <list>', 'use these architectures instead of the one in config.json, such as x86-64,arm64')
    .option(
      '--from <apk>',
      'the version that users have: the new one is checked against it, and a rehearsal upgrades from it',
      filePath,
    )
    .option('--release', 'also check what matters only for a version that is about to be published');
}

/** Parses the value of a numeric flag. */
export function within(least: number, most: number, kind: 'number' | 'whole number'): (text: string) => number {
  return (text) => {
    const value = (kind === 'number' ? /^\d+(\.\d+)?$/ : /^\d+$/).test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${least} to ${most}.`);
  };
}
