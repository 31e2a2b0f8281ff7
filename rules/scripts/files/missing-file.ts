import { CONTROL } from '../../../src/adm/layout';
import { ARCHITECTURE_NAMES } from '../../../src/adm/processors';
import { pathText } from '../../../src/analysis/home';
import { absencesOf, type Absence } from '../../../src/analysis/presence/absences';
import { shellOf } from '../../../src/analysis/shell/life-cycle';
import { isProbed } from '../../../src/analysis/shell/queries';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { fact } from '../../../src/package/fact';
import type { Package } from '../../../src/package/package';
import { distinctBy, groupBy } from '../../../src/support/collections';
import { nameOf, parentOf } from '../../../src/support/paths';
import { isTypoOf } from '../../../src/support/typos';
import { clip } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

const PROCESSORS = Object.entries(ARCHITECTURE_NAMES).flatMap(([name, others]) =>
  name === 'any' ? [] : [name, ...others],
);
/** A processor's name as a folder of its own, or as the end of a folder's or a file's name. */
const PROCESSOR_PART = new RegExp(`(?<=^|/)(${PROCESSORS.join('|')})/|[-_.](${PROCESSORS.join('|')})(?=/|$)`);
const PROGRAM_FOLDER = /^(usr\/)?(s?bin|libexec)$/;
const MOST_NAMES_COMPARED = 200;

const filesByName = fact(({ tree }) => groupBy(tree.files, ({ path }) => nameOf(path)));
const buildsByPlainPath = fact(({ tree }) =>
  groupBy(
    tree.entries.filter(({ path }) => PROCESSOR_PART.test(path)),
    ({ path }) => path.replace(PROCESSOR_PART, ''),
  ),
);

/** The file that was meant: one of nearly that name in the same folder, or of that name across CONTROL or in another bin. */
function meantFile(pkg: Package, inside: string): string | undefined {
  const name = nameOf(inside);
  const isNear = (other: string): boolean =>
    other === `${name}.sh` || name === `${other}.sh` || (isTypoOf(name, other) && !/\d/.test(name + other));
  const sibling = pkg.tree
    .children(parentOf(inside))
    .slice(0, MOST_NAMES_COMPARED)
    .find(({ kind, path }) => kind === 'file' && isNear(nameOf(path)));
  if (sibling) return sibling.path;
  const [namesake, another] = filesByName(pkg).get(name) ?? [];
  if (!namesake || another) return undefined;
  const folders = [namesake.path, inside].map(parentOf);
  const isMisplaced = folders.includes(CONTROL) || folders.every((folder) => PROGRAM_FOLDER.test(folder));
  return isMisplaced ? namesake.path : undefined;
}

function explain(pkg: Package, { need, isSure }: Absence, inside: string): Omit<Fault, 'at'> | undefined {
  const absent = `The package has no ${clip(inside)}`;
  const build = buildsByPlainPath(pkg).get(inside)?.[0].path;
  if (build !== undefined) {
    return {
      problem: `${absent}: it ships as ${clip(build)}, and ADM does not choose among the folders for each processor.`,
      advice:
        'Choose by $(uname -m) here, or give each build its own files in asustor-apk.json, like this:\n"map": [{ "from": "bin-{architecture}", "to": "bin" }]',
    };
  }
  if (!isSure || need.type !== 'use' || need.how === 'mention') return undefined;
  const meant = meantFile(pkg, inside);
  const problem = `${absent}, and no script has made it, so this fails.`;
  if (meant !== undefined)
    return { problem, advice: `Did you mean ${pathText(pkg, need.path.slice(0, -inside.length) + meant)}?` };
  // A build adds programs to the payload, but hardly scripts to CONTROL.
  const isFinal = pkg.origin === 'apk' || (parentOf(inside) === CONTROL && inside.endsWith('.sh'));
  return isFinal && need.how !== 'read' ? { problem, advice: 'Add it to the package, or remove this.' } : undefined;
}

const shipping = (path: string): Example => ({
  files: { ...postInstall('"$APKG_PKG_DIR/sbin/notes-setup"').files, [path]: sh('echo Ready') },
});

export const missingFile: Rule = {
  id: 'scripts/missing-file',
  severity: 'warning',
  summary: 'A script needs a file of the package that ships under another name, or not at all.',
  why: 'Many sources lack what their build adds, so a file is reported only where it ships under a like name or in a folder for one processor, where it is a script of CONTROL, or where a built .apk lacks a program.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  examples: { wrong: shipping('sbin-x86-64/notes-setup'), right: shipping('sbin/notes-setup') },
  *check(pkg): Iterable<Fault> {
    const world = shellOf(pkg);
    const isReportedMissing = [pkg.staging?.mapFaults, pkg.staging?.unfetched].some((list) => list?.length);
    if (!world.isComplete || isReportedMissing) return;
    const absences = absencesOf(pkg).filter(
      ({ need, isHomeAbsent }) =>
        !isHomeAbsent && need.type !== 'need-folder' && !need.isTolerated && !isProbed(pkg, need),
    );
    const faults = distinctBy(absences, ({ need }) => need.path).flatMap((absence) => {
      const inside = world.inPackage(absence.need.path);
      const fault = inside === undefined ? undefined : explain(pkg, absence, inside);
      return fault ? { missing: absence.missing, fault: { at: absence.need.arg.at, ...fault } } : [];
    });
    for (const { fault } of distinctBy(faults, ({ missing }) => missing)) yield fault;
  },
};
