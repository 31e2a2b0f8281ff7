import { render } from '../../report/formats';
import { checkPaths } from '../../run/check-paths';
import { stampsFor } from '../../run/stamps';
import type { CheckFlags } from '../flags';
import { exitStatus, wantsColour } from '../output';

export interface LintFlags extends CheckFlags {
  readonly fix?: boolean;
}

export async function lint(paths: readonly string[], flags: LintFlags): Promise<void> {
  const options = { stamps: stampsFor(flags.appVersion, flags.architecture), settingsFile: flags.config };
  const results = await checkPaths(paths, options);
  process.stdout.write(await render(flags.format, results, wantsColour()));
  process.exitCode = exitStatus(results, flags.failOn);
}
