// The flags that lint, pack and create share.
import { Option, type Command } from 'commander';
import { FAIL_LEVELS, type FailLevel } from '../lint/finding';
import { FORMATS, type Format } from '../report/formats';

export interface CheckFlags {
  readonly format: Format;
  readonly failOn: FailLevel;
  readonly config?: string;
  readonly appVersion?: string;
  readonly architecture?: string;
}

export function withCheckFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to write the report').choices(FORMATS).default('text'))
    .addOption(new Option('--fail-on <level>', 'the mildest finding that fails').choices(FAIL_LEVELS).default('error'))
    .option('--config <file>', "the settings file (default: the nearest asustor-apk.json, up to the repository's root)")
    .option('--app-version <version>', 'use this version instead of the one in config.json')
    .option('--architecture <list>', 'use these architectures instead of the one in config.json, such as x86-64,arm64');
}
