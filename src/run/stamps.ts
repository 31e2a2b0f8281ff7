// The version and architectures that a user gives for a build.
import { ARCHITECTURE_NAMES, ARCHITECTURES } from '../adm/processors';
import { fitsFileName } from '../analysis/config/identity';
import type { Stamp } from '../package/package';
import { UserError } from '../support/errors';
import { list, nearest, quote } from '../support/wording';

/** One stamp for each architecture in a list that commas or white space divide. Refuses a bad value. */
export function stampsFor(version: string | undefined, architectures: string | undefined): Stamp[] {
  if (version !== undefined && !fitsFileName(version)) {
    throw new UserError(`The version ${quote(version)} cannot be part of a file name. Give one such as 1.2.0.`);
  }
  if (architectures === undefined) return [{ version }];
  const names = architectures.trim().split(/[\s,]+/);
  return [...new Set(names)].map((architecture) => {
    if (ARCHITECTURES.includes(architecture)) return { version, architecture };
    const meant =
      ARCHITECTURES.find((name) => ARCHITECTURE_NAMES[name]?.includes(architecture.toLowerCase())) ??
      nearest(architecture, ARCHITECTURES);
    const advice = meant ? `Did you mean ${meant}?` : `Use ${list(ARCHITECTURES, 'or')}.`;
    throw new UserError(`${quote(architecture)} is not an architecture. ${advice}`);
  });
}
