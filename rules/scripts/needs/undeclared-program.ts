import { appBringing, DOCKER, ENTWARE, isEntwarePath, type App } from '../../../src/adm/apps';
import { asksForProgram, isOptional, looksInSystem, providesProgram } from '../../../src/analysis/needs';
import { HEAD_BYTES } from '../../../src/analysis/readable-files';
import type { EffectOf } from '../../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../../src/analysis/shell/life-cycle';
import { shebangOf } from '../../../src/analysis/shell/script';
import { isKnown } from '../../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../../src/lint/rule';
import { readBytes } from '../../../src/package/entry';
import type { Package } from '../../../src/package/package';
import { groupBy } from '../../../src/support/collections';
import { clip } from '../../../src/support/wording';
import { guide, PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';
import { adviceToDepend } from './depending';

interface Need {
  readonly command: EffectOf<'command'>;
  readonly program: string;
  readonly app: App;
}

/** The program that a command runs: its own, or the one in the first line of the package's script. */
function programOf(pkg: Package, command: EffectOf<'command'>): { name: string; path?: string } {
  const world = shellOf(pkg);
  const file = command.path === undefined ? undefined : world.textFileAt(command.path);
  const shebang = file && world.isAsShipped(file.path) && shebangOf(readBytes(file, 0, HEAD_BYTES).toString());
  if (!shebang) return command;
  return { name: shebang.name, path: shebang.path.endsWith('/env') ? undefined : shebang.path };
}

function needOf(pkg: Package, command: EffectOf<'command'>): Need[] {
  const { name, path } = programOf(pkg, command);
  const app = isEntwarePath(path ?? '') && isKnown(name) ? ENTWARE : appBringing(name);
  const hasOwnRule = app === DOCKER || (name === 'bash' && !isEntwarePath(command.path ?? ''));
  if (!app || hasOwnRule || !looksInSystem(pkg, path, /^\/opt\//)) return [];
  return providesProgram(pkg, name) || asksForProgram(pkg, name) ? [] : [{ command, program: name, app }];
}

const cloning = postInstall('git clone https://example.org/notes.git /tmp/notes');

export const undeclaredProgram: Rule = {
  id: 'scripts/undeclared-program',
  severity: 'warning',
  summary: 'A hook runs a program that only an app brings, and the package does not depend on that app.',
  why: "ADM has no git, Python, Java, Mono or jq, and nothing in /opt/bin. They are on the author's NAS because another app put them there. A package that brings the program, or looks whether it is there, is accepted. Where the script goes on without it, this is a notice.",
  authority: `${guide('2.3')}; ${PUBLIC_PACKAGES}`,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: { wrong: cloning, right: { ...cloning, config: { general: { depends: ['git'] } } } },
  *check(pkg): Iterable<Fault> {
    const needs = effectsOf(pkg, 'command').flatMap((command) => (command.run.hook ? needOf(pkg, command) : []));
    for (const [app, same] of groupBy(needs, (need) => need.app)) {
      const firm = same.find(({ command }) => !isOptional(pkg, command, command.program.at));
      const { command, program } = firm ?? same[0];
      const install = app === ENTWARE && program !== 'opkg' ? `, and install ${clip(program)} with opkg in a hook` : '';
      yield {
        at: command.program.at,
        severity: firm ? 'warning' : 'notice',
        problem: `This needs ${clip(program)}, which ADM does not have. The package does not depend on the app that brings it, so this fails on a NAS without that app.`,
        advice: `${adviceToDepend(pkg, app)}${install}.`,
      };
    }
  },
};
