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
import { memoise } from '../../src/support/memo';
import { PathSet } from '../../src/support/path-set';
import { nameOf } from '../../src/support/paths';
import { count, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const OTHER_SHELLS = /^(bash|zsh|ksh|fish|t?csh|dash)$/;
const PROGRAM_PATH = /^(usr\/)?s?bin\/[^/]+$|\.cgi$/;
const IN_ASH = "Write #!/bin/sh and keep to what BusyBox's ash knows.";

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
        subject: { kind: 'script' },
        severity,
        problem: `ADM has no ${shebang.name}, and the package neither brings one nor depends on one, so this script cannot start.`,
        advice: IN_ASH,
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
      hasTrait(shebang.name, 'interpreter') &&
      !providesProgram(pkg, shebang.name.replace(/[\d.]+$/, ''))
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
    problem: `ADM has no ${first.shebang.name}, and the package neither brings one nor depends on one, so this script cannot start.${more}`,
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
