// What a user is shown of a build's findings.
import { concealer, withoutNamedSecrets } from '../analysis/secrets/concealer';
import type { Package } from '../package/package';
import type { Tree } from '../package/tree';
import { childOf, nameOf, parentOf } from '../support/paths';
import type { Finding } from './finding';

/** Whether the name that an entry ships under is its own, and not one that "map" gives it. */
function shipsUnderOwnName(tree: Tree, path: string): boolean {
  return tree.sourceOf(path) === childOf(tree.sourceOf(parentOf(path)), nameOf(path));
}

function whereKept(tree: Tree, finding: Finding): Finding {
  const { file, fix } = finding;
  const isMendable = fix?.kind !== 'rename' || shipsUnderOwnName(tree, file);
  return { ...finding, file: tree.sourceOf(file), fix: isMendable ? fix : undefined };
}

function concealed(finding: Finding, conceal: (text: string) => string): Finding {
  const { problem, advice } = finding;
  const [excerpt, alsoOn] = [finding.excerpt, finding.alsoOn].map((lines) =>
    lines?.map((line) => ({ ...line, text: conceal(withoutNamedSecrets(line.text)) })),
  );
  return {
    ...finding,
    problem: conceal(problem),
    advice: conceal(advice),
    ...(excerpt && { excerpt }),
    ...(alsoOn && { alsoOn }),
  };
}

/** Masks credentials, and names each file where the author keeps it. */
export async function reported(build: Package, shown: readonly Finding[]): Promise<Finding[]> {
  if (shown.length === 0) return [];
  const conceal = await concealer(build, new Set(shown.filter(({ excerpt }) => excerpt).map(({ file }) => file)));
  return shown.map((finding) => whereKept(build.tree, concealed(finding, conceal)));
}
