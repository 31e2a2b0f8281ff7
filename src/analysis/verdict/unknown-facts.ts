// What is not known of ADM, and a failure may rest on.
import type { Package } from '../../package/package';
import type { UnknownFact } from '../../package/rehearsal-record';
import { hookScript, shellOf } from '../shell/life-cycle';
import { shellOptionsOf, variableIn } from '../shell/script';
import type { JudgedStep } from './judge';

/** Each begins a clause after "It fails only where". */
export const UNKNOWN_FACTS: Readonly<Record<UnknownFact, string>> = {
  'boot-variables': 'ADM sets no APKG_ variable at boot',
  'processor-name': 'ADM spells $AS_NAS_ARCH as "uname -m" does',
  shebang: 'ADM obeys the #! line',
};

export function unknownFactsBehind(pkg: Package, { hook, run }: JudgedStep): UnknownFact[] {
  const script = hookScript(pkg, hook);
  const reads = (name: string): boolean =>
    [...shellOf(pkg).scripts.keys()].some(({ nodes }) => nodes.some((node) => variableIn(node)?.name === name));
  const isAtBoot = run?.variables.APKG_PKG_DIR === undefined;
  const hasShebang = script !== undefined && (shellOptionsOf(script).length > 0 || script.shebang?.name === 'bash');
  const facts: Record<UnknownFact, boolean> = {
    'boot-variables': isAtBoot,
    'processor-name': !isAtBoot && reads('AS_NAS_ARCH'),
    shebang: hasShebang,
  };
  return (['boot-variables', 'processor-name', 'shebang'] as const).filter((fact) => facts[fact]);
}
