import { render } from '../../report/formats';
import { mendLines } from '../../report/text';
import { checkPaths } from '../../run/check-paths';
import { stampsFor } from '../../run/stamps';
import type { CheckFlags } from '../flags';
import { exitStatus, say, wantsColour } from '../output';

export interface LintFlags extends CheckFlags {
  readonly fix?: boolean;
}

export async function lint(paths: readonly string[], flags: LintFlags): Promise<void> {
  const options = { stamps: stampsFor(flags.appVersion, flags.architecture), settingsFile: flags.config };
  const check = flags.fix ? (await import('../../fix/fix-paths')).fixPaths : checkPaths;
  const results = await check(paths, options);
  // The other formats have no place for the changes.
  if (flags.format !== 'text' && flags.format !== 'json') results.flatMap(mendLines).forEach(say);
  process.stdout.write(await render(flags.format, results, wantsColour()));
  process.exitCode = exitStatus(results, flags.failOn);
}
