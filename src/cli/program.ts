// Each command loads its code when it runs, so that none pays at start-up for another's.
import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { APP_TYPES } from '../scaffold/app-types';
import type { DiffFlags } from './commands/diff';
import type { ExtractFlags } from './commands/extract';
import type { InitFlags } from './commands/init';
import type { InspectFlags } from './commands/inspect';
import type { LintFlags } from './commands/lint';
import type { CreateFlags, PackFlags } from './commands/pack';
import type { RulesFlags } from './commands/rules';
import { withCheckFlags } from './flags';
import { withRehearseFlags, type RehearseFlags } from './rehearse-flags';
import { withServeFlags, type ServeFlags } from './serve-flags';

const PATHS = 'package folders or any file in one, folders with packages beneath them, or .apk files';
const FIX = 'mend in place what has one right answer, and list the changes';

const EXAMPLES = `
Examples:
  asustor-apk init notes                  start a new package
  asustor-apk lint notes                  check it
  asustor-apk rehearse notes              run its hooks in a sandbox
  asustor-apk pack notes --out-dir out    check it and write the .apk
  asustor-apk inspect notes               show what it does to a NAS
  asustor-apk diff old.apk notes          show what changed since that version
  asustor-apk rules ports/reserved        explain a finding

Exit status: 0 passed, 1 findings at or above --fail-on, 2 could not run.`;

export function createProgram(): Command {
  const program = new Command('asustor-apk')
    .description('Checks and packs apps for ASUSTOR NAS devices.')
    .version(version)
    .enablePositionalOptions()
    .addHelpText('after', EXAMPLES)
    .exitOverride();

  withCheckFlags(program.command('lint'))
    .description('check packages against the App Central guidelines and for faults that break them on a NAS')
    .argument('[paths...]', PATHS, ['.'])
    .option('--fix', FIX)
    .option('--ignore-unknown', 'pass over the paths that belong to no package')
    .action(async (paths: string[], flags: LintFlags) => (await import('./commands/lint')).lint(paths, flags));

  withRehearseFlags(withCheckFlags(program.command('rehearse')))
    .description(
      'check packages, then rehearse each in a sandbox: install, reboot, upgrade, uninstall, power cut (Linux only)',
    )
    .argument('[paths...]', PATHS, ['.'])
    .option('--fix', FIX)
    .action(async (paths: string[], flags: RehearseFlags) =>
      (await import('./commands/rehearse')).rehearse(paths, flags),
    );

  withCheckFlags(program.command('pack'))
    .description('check packages, and write PACKAGE_VERSION_ARCHITECTURE.apk for each that passes')
    .argument('[folders...]', 'package folders, or folders with packages beneath them', ['.'])
    .option('--out-dir <folder>', 'where to write the .apk files', '.')
    .option('--dry-run', 'list what would ship and what is left out, and write nothing')
    .action(async (paths: string[], flags: PackFlags) => (await import('./commands/pack')).pack(paths, flags));

  withCheckFlags(program.command('create'))
    .description("pack, with the arguments of the vendor's apkg-tools.py")
    .argument('<folder>', 'the package folder')
    .argument('[destination]', 'where to write the .apk (default: the current folder)')
    .option('--destination <folder>', 'the same, as a flag')
    .action(async (folder: string, destination: string | undefined, flags: CreateFlags) =>
      (await import('./commands/pack')).create(folder, destination, flags),
    );

  program
    .command('extract')
    .description('unpack an .apk into a new folder, NAME_VERSION_ARCHITECTURE')
    .argument('<apk>', 'the .apk file')
    .option('--destination <folder>', 'where to make that folder', '.')
    .action(async (path: string, flags: ExtractFlags) => (await import('./commands/extract')).extract(path, flags));

  program
    .command('inspect')
    .description('show what a package does to a NAS, and its metadata, hooks, sizes and largest files')
    .argument('<path>', 'an .apk file, or a package folder')
    .addOption(new Option('--format <format>', 'how to write it').choices(['text', 'json']).default('text'))
    .action(async (path: string, flags: InspectFlags) => (await import('./commands/inspect')).inspect(path, flags));

  program
    .command('diff')
    .description('show what changed between two versions: what they do to a NAS, the config, the hooks and the files')
    .argument('<old>', 'an .apk file, or a package folder')
    .argument('<new>', 'the same')
    .addOption(new Option('--format <format>', 'how to write it').choices(['text', 'markdown', 'json']).default('text'))
    .action(async (old: string, now: string, flags: DiffFlags) =>
      (await import('./commands/diff')).diff(old, now, flags),
    );

  program
    .command('init')
    .description('start a package that works and lints clean, named after its folder')
    .argument('<dir>', 'the folder of the new package; no file in it is overwritten')
    .addOption(
      new Option('--type <type>', "a page on ADM's web server, a daemon of your own, or a container")
        .choices(APP_TYPES)
        .default('custom'),
    )
    .action(async (folder: string, flags: InitFlags) => (await import('./commands/init')).init(folder, flags));

  program
    .command('rules')
    .description('list the rules, or explain one with examples')
    .argument('[id]', 'a rule such as ports/reserved, or a group such as ports')
    .addOption(new Option('--format <format>', 'how to write it').choices(['text', 'json']).default('text'))
    .action(async (id: string | undefined, flags: RulesFlags) => (await import('./commands/rules')).rules(id, flags));

  withServeFlags(program.command('serve'))
    .description('run the lint service and its web page')
    .action(async (flags: ServeFlags) => (await import('./commands/serve')).serve(flags));

  return program;
}
