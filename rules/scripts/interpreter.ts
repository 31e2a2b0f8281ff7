import { HOOKS } from '../../src/adm/life-cycle';
import { dockerCommands } from '../../src/analysis/containers/commands';
import { fileKindsOf } from '../../src/analysis/file-kinds';
import { providesProgram } from '../../src/analysis/needs';
import { HEAD_BYTES, isVendored } from '../../src/analysis/readable-files';
import { hasTrait } from '../../src/analysis/shell/commands/table';
import { hasArg } from '../../src/analysis/shell/effects';
import { effectsOf, hookScript, shellOf, walkedScripts } from '../../src/analysis/shell/life-cycle';
import { severityOf } from '../../src/analysis/shell/queries';
import { shebangOf } from '../../src/analysis/shell/script';
import type { Fault, Rule } from '../../src/lint/rule';
import { readBytes } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { groupBy } from '../../src/support/collections';
import { memoise } from '../../src/support/memo';
import { nameOf, PathSet } from '../../src/support/paths';
import { count, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const OTHER_SHELLS = /^(bash|zsh|ksh|fish|t?csh|dash)$/;
const PROGRAM_PATH = /^(usr\/)?s?bin\/[^/]+$|\.cgi$/;
const SH_PATH = /^(\/usr)?\/bin\/(sh|env|busybox)$/;
const lacking = (name: string): string => `ADM has no ${name}, and the package neither brings one nor depends on one`;
const IN_ASH = "Write #!/bin/sh and keep to what BusyBox's ash knows.";

function* inFirstLines(pkg: Package, lacks: (name: string) => boolean): Iterable<Fault> {
  const world = shellOf(pkg);
  const executions = groupBy(effectsOf(pkg, 'command'), ({ path = '' }) => world.entryAt(path)?.path);
  const mentioned = new Set(effectsOf(pkg, 'use').map(({ path }) => path));
  const hooks = new Set(HOOKS.map((hook) => hookScript(pkg, hook)));
  for (const [script, { isReached }] of world.scripts) {
    const { path, shebang } = script;
    const execution = executions.get(path)?.[0];
    // The first line means nothing to a shell that sources the file, or is given it to read.
    if (!shebang || !world.isAsShipped(path) || (isReached && !hooks.has(script) && !execution)) continue;
    // A script that is only handed to another program, such as a container, runs there.
    if (!isReached && !execution && mentioned.has(`${world.home}/${path}`)) continue;
    const at = { file: path, start: 0, end: shebang.length };
    // A bare name may mean another program on the PATH.
    const isRunByPath = execution?.program.value.includes('/') === true;
    const severity = hooks.has(script) ? 'error' : isRunByPath ? severityOf(execution) : 'warning';
    const { name } = shebang;
    const isOddPath = !shebang.path.startsWith('/') || (name === 'sh' && !SH_PATH.test(shebang.path));
    const isOtherLanguage = hooks.has(script) && hasTrait(name, 'interpreter');
    if (lacks(name)) {
      const problem = `${lacking(name)}, so this script cannot start.`;
      yield { at, subject: { kind: 'script' }, severity, problem, advice: IN_ASH };
    } else if (isOddPath) {
      const problem = `ADM has no ${quote(shebang.path)}, so this script may not start.`;
      yield { at, severity: 'warning', problem, advice: 'Write #!/bin/sh.' };
    } else if (isOtherLanguage && !providesProgram(pkg, name.replace(/[\d.]+$/, ''))) {
      const problem = `A hook is a shell script, and the package neither brings ${name} nor depends on it, so this one may not start.`;
      const advice = `Write the hook for #!/bin/sh, or list ${name} in general.depends.`;
      yield { at, severity: 'warning', problem, advice };
    }
  }
}

/** The scripts that the user, a web page or the app's own program runs. Being of one build, they are one fault. */
function* inPrograms(pkg: Package, lacks: (name: string) => boolean): Iterable<Fault> {
  const world = shellOf(pkg);
  const programs = fileKindsOf(pkg.tree).scripts.filter(({ path }) => PROGRAM_PATH.test(path) && !isVendored(path));
  const needy = programs.flatMap((file) => {
    const shebang = shebangOf(readBytes(file, 0, HEAD_BYTES).toString());
    return shebang && lacks(shebang.name) ? { path: file.path, shebang } : [];
  });
  if (needy.length === 0) return;
  const judged = new Set(walkedScripts(pkg).map(({ path }) => path));
  // A script that is handed to a container runs there.
  const handedOver = new PathSet(
    dockerCommands(pkg)
      .flatMap(({ effect }) => effect.args)
      .flatMap(({ value }) => world.inPackage(value.replace(/^[^/]*|\/?[:,].*/gs, '')) ?? []),
  );
  const isForContainer = (path: string): boolean => /entrypoint/i.test(nameOf(path)) || handedOver.covers(path);
  const edits = effectsOf(pkg, 'edit').filter((edit) => hasArg(edit, /#!|bash/));
  const [first, ...others] = needy.filter(
    ({ path }) => !judged.has(path) && world.isAsShipped(path) && !isForContainer(path),
  );
  if (!first || edits.length > 0) return;
  const more = others.length > 0 ? ` Nor can ${count(others.length, 'other script')} of the package.` : '';
  yield {
    at: { file: first.path, start: 0, end: first.shebang.length },
    severity: 'warning',
    problem: `${lacking(first.shebang.name)}, so this script cannot start.${more}`,
    advice: `${IN_ASH} Or ship a ${first.shebang.name} and name it here. If the script is not for the NAS, exclude it.`,
  };
}

export const interpreter: Rule = {
  id: 'scripts/interpreter',
  severity: 'error',
  summary: 'A script needs an interpreter that ADM lacks, such as bash.',
  why: "ADM's only shell is BusyBox's ash. A package that ships bash, or depends on it or on Entware, is accepted. For a script in bin, or a CGI script, that no hook runs, this is a warning.",
  authority: guide('1.2 and 3.1.1'),
  installerErrors: [-154],
  about: 'place',
  examples: {
    wrong: { files: { 'CONTROL/post-install.sh': '#!/bin/bash\necho Installed\n' } },
    right: postInstall('echo Installed'),
  },
  *check(pkg): Iterable<Fault> {
    const lacks = memoise((name: string) => OTHER_SHELLS.test(name) && !providesProgram(pkg, name));
    yield* inFirstLines(pkg, lacks);
    yield* inPrograms(pkg, lacks);
    for (const call of effectsOf(pkg, 'command')) {
      if (call.isConditional || call.isTolerated || !/^(\/usr)?\/bin\//.test(call.path ?? '/bin/')) continue;
      if (!lacks(call.name)) continue;
      yield {
        at: call.program.at,
        severity: severityOf(call),
        problem: `${lacking(call.name)}, so this command fails.`,
        advice: "Run it with sh, and keep to what BusyBox's ash knows.",
      };
    }
  },
};
