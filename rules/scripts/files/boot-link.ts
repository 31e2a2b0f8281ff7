import type { SyntaxNode } from 'unbash';
import { INIT_DIR } from '../../../src/adm/folders';
import { homeOf, packageName } from '../../../src/analysis/home';
import { ofType, type Effect, type EffectOf } from '../../../src/analysis/shell/effects';
import { effectsAtBoot, effectsIn, hookScript } from '../../../src/analysis/shell/life-cycle';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { placeKey } from '../../../src/package/place';
import { isWithin, nameOf, parentOf } from '../../../src/support/paths';
import { clip } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { onStart } from '../../data/sample-scripts';

const usesIn = (effects: readonly Effect[]): EffectOf<'use'>[] =>
  ofType(effects, 'use').filter(({ how, path }) => how !== 'mention' && path !== INIT_DIR && how !== 'probe');
const keyOf = ({ arg: { at } }: EffectOf<'use'>): string => placeKey(at);

const takesFolder = (node: SyntaxNode): boolean =>
  node.type === 'Command'
    ? nameOf(node.name?.value ?? '') === 'dirname'
    : node.type === 'ParameterExpansion' && node.operation?.type === 'Remove';

const startingFrom = (script: string): Example => onStart(`"$(dirname ${script})/../bin/notesd" &`);

export const bootLink: Rule = {
  id: 'scripts/boot-link',
  severity: 'warning',
  summary: "start-stop.sh finds the app's files from $0, which at boot is a link in another folder.",
  why: `At boot ADM runs the script through a link in ${INIT_DIR}. So the app starts when it is installed, and not after the NAS restarts.`,
  authority: PUBLIC_PACKAGES,
  examples: { wrong: startingFrom('"$0"'), right: startingFrom('"$(readlink -f "$0")"') },
  *check(pkg): Iterable<Fault> {
    const script = hookScript(pkg, 'start-stop.sh');
    if (!script?.nodes.some(takesFolder)) return;
    const home = homeOf(pkg);
    const usual = usesIn(effectsIn(pkg, 'install', { hook: 'start-stop.sh', action: 'start' }));
    const meantForHome = new Set(usual.filter(({ path }) => isWithin(path, home)).map(keyOf));
    const wrongUse = usesIn(effectsAtBoot(pkg, script)).find(
      (use) =>
        isWithin(use.path, parentOf(INIT_DIR)) &&
        !use.path.startsWith(`${INIT_DIR}/Snn`) &&
        meantForHome.has(keyOf(use)),
    );
    if (!wrongUse) return;
    yield {
      at: wrongUse.arg.at,
      problem: `At boot $0 is a link in ${INIT_DIR}, so this is ${clip(wrongUse.path)}, which is not there.`,
      advice: `Write "$(readlink -f "$0")" for "$0"${packageName(pkg) ? `, or start the path with ${clip(home)}` : ''}.`,
    };
  },
};
