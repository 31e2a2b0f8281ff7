// Lints one staged package. It touches no disk of its own, so every front end can call it.
import { runRules } from '../lint/engine';
import { inOrder, type Finding } from '../lint/finding';
import type { Package, Stamp } from '../package/package';
import type { PackageResult } from './result';

export async function checkPackage(
  path: string,
  pkg: Package,
  stamps: readonly Stamp[] = [{}],
): Promise<PackageResult> {
  // A built .apk is final, so no stamp applies to it.
  const builds = pkg.origin === 'apk' ? [pkg] : stamps.map((stamp) => ({ ...pkg, stamp }));
  const findings: Finding[][] = [];
  for (const build of builds) findings.push(await runRules(build));
  return { path, builds, findings: inOrder(findings.flat()) };
}
