import { HOOKS } from '../../src/adm/life-cycle';
import { dependenciesOf, isConfigReadable } from '../../src/analysis/config/values';
import { effectsOf, hookScript, shellOf } from '../../src/analysis/shell/life-cycle';
import { severityOf } from '../../src/analysis/shell/queries';
import { INTERPRETERS } from '../../src/analysis/shell/script';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { nameOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const OTHER_SHELLS = /^(bash|zsh|ksh|fish|t?csh|dash)$/;

/** Entware can install any of them, and a hook may fetch one. */
function isProvided(pkg: Package, name: string): boolean {
  const dependencies = [...dependenciesOf(pkg)];
  if (!isConfigReadable(pkg) || dependencies.some((one) => one.includes(name) || /entware|optware/.test(one)))
    return true;
  const isIt = ({ path }: { readonly path: string }): boolean => nameOf(path) === name;
  return (
    pkg.tree.entries.some((entry) => entry.kind !== 'folder' && isIt(entry)) ||
    effectsOf(pkg, 'create', 'link').some(isIt) ||
    effectsOf(pkg, 'command').some(
      (command) => command.name === 'opkg' && command.args.some(({ value }) => value === name),
    )
  );
}

function* inFirstLines(pkg: Package, lacks: (name: string) => boolean): Iterable<Fault> {
  const world = shellOf(pkg);
  const executed = new Map(
    effectsOf(pkg, 'command')
      .reverse()
      .map((command) => [world.entryAt(command.path ?? '')?.path, command]),
  );
  const mentioned = new Set(effectsOf(pkg, 'use').map(({ path }) => path));
  const hooks = new Set(HOOKS.map((hook) => hookScript(pkg, hook)));
  for (const [script, { isReached }] of world.scripts) {
    const { path, shebang } = script;
    const execution = executed.get(path);
    // The first line means nothing to a shell that sources the file, or is given it to read.
    if (!shebang || !world.isAsShipped(path) || (isReached && !hooks.has(script) && !execution)) continue;
    // A script that is only handed to another program, such as a container, runs there.
    if (!isReached && !execution && mentioned.has(`${world.home}/${path}`)) continue;
    const at = { file: path, start: 0, end: shebang.length };
    // A bare name may mean another program on the PATH.
    const severity = hooks.has(script)
      ? 'error'
      : execution?.program.value.includes('/')
        ? severityOf(execution)
        : 'warning';
    if (lacks(shebang.name)) {
      yield {
        at,
        severity,
        problem: `ADM has no ${shebang.name}, and the package neither brings one nor depends on one, so this script cannot start.`,
        advice: "Write #!/bin/sh and keep to what BusyBox's ash knows.",
      };
    } else if (
      !shebang.path.startsWith('/') ||
      (shebang.name === 'sh' && !/^(\/usr)?\/bin\/(sh|env|busybox)$/.test(shebang.path))
    ) {
      yield {
        at,
        severity: 'warning',
        problem: `ADM has no ${quote(shebang.path)}, so this script may not start.`,
        advice: 'Write #!/bin/sh.',
      };
    } else if (
      hooks.has(script) &&
      INTERPRETERS.test(shebang.name) &&
      !isProvided(pkg, shebang.name.replace(/[\d.]+$/, ''))
    ) {
      const problem = `A hook is a shell script, and the package neither brings ${shebang.name} nor depends on it, so this one may not start.`;
      yield {
        at,
        severity: 'warning',
        problem,
        advice: `Write the hook for #!/bin/sh, or list ${shebang.name} in general.depends.`,
      };
    }
  }
}

export const interpreter: Rule = {
  id: 'scripts/interpreter',
  severity: 'error',
  summary: 'A script needs an interpreter that ADM lacks, such as bash.',
  why: "ADM's only shell is BusyBox's ash. A package that ships bash, or depends on it or on Entware, is accepted.",
  authority: guide('1.2 and 3.1.1'),
  installerErrors: [-154],
  yieldsTo: ['layout/unknown-hook'],
  examples: {
    wrong: { files: { 'CONTROL/post-install.sh': '#!/bin/bash\necho Installed\n' } },
    right: postInstall('echo Installed'),
  },
  *check(pkg): Iterable<Fault> {
    const verdicts = new Map<string, boolean>();
    const lacks = (name: string): boolean => {
      if (!verdicts.has(name)) verdicts.set(name, OTHER_SHELLS.test(name) && !isProvided(pkg, name));
      return verdicts.get(name) === true;
    };
    yield* inFirstLines(pkg, lacks);
    const calls = effectsOf(pkg, 'command').filter(
      ({ name, path = '/bin/' }) => lacks(name) && /^(\/usr)?\/bin\//.test(path),
    );
    for (const call of calls.filter(({ isConditional, isTolerated }) => !isConditional && !isTolerated)) {
      yield {
        at: call.program.at,
        severity: severityOf(call),
        problem: `ADM has no ${call.name}, and the package neither brings one nor depends on one, so this command fails.`,
        advice: "Run it with sh, and keep to what BusyBox's ash knows.",
      };
    }
  },
};
