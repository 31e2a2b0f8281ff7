// Words for a program that needs a newer glibc or C++ library than ADM has.
import type { Shortfall } from '../../src/adm/releases';
import { list } from '../../src/support/wording';

/** "ADM 4.0.0 has 2.27", or what is known around a release whose own version is not. */
export function whatAdmHas(firmware: string, { known }: Shortfall, has = 'has'): string {
  const clauses = known.map(
    (release) =>
      `ADM ${known.length > 1 ? release.since : firmware} ${release.isGlibcDoubtful && has === 'has' ? 'is said to have' : has} ${release.has}`,
  );
  return `${known.length > 1 ? `What ADM ${firmware} has is not known, but ` : ''}${list(clauses, 'and')}`;
}

/** Only a release that is known to have the version is a remedy. */
export const firmwareAdvice = ({ sufficient }: Shortfall): string =>
  sufficient
    ? `Or set firmware to "${sufficient.since}.0", which keeps it from installing on an older ADM.`
    : 'No version of ADM is known to have it, so a higher firmware may not help.';
