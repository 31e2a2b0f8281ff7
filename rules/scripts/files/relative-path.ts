import { CONTROL } from '../../../src/adm/layout';
import { dockerCommands, type DockerCommand } from '../../../src/analysis/containers/commands';
import { homeOf, pathIn } from '../../../src/analysis/home';
import { lostSlashes } from '../../../src/analysis/presence/lost-slashes';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import type { Effect, Run } from '../../../src/analysis/shell/effects';
import { shellOf } from '../../../src/analysis/shell/life-cycle';
import { HOOK_CWD, isKnown, shown } from '../../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../../src/lint/rule';
import { fact, type Package } from '../../../src/package/package';
import { placeKey } from '../../../src/package/place';
import { distinctBy, groupBy } from '../../../src/support/collections';
import { childOf, isWithin, parentOf, PathSet } from '../../../src/support/paths';
import { clip, quote } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const WHY = "ADM does not start a hook in the package's folder";
/** The verbs that can find a project's containers by its name alone. */
const BY_PROJECT = /^(start|stop|restart|down|kill|rm|ps|logs|exec|pause|unpause)$/;

/** What the author's build replaces, as in @PREFIX@ or {{home}}. */
const PLACEHOLDER = /^([@%#]|\{\{|__[A-Z])/;

const dockerByEffect = fact(
  (pkg) => new Map<Effect, DockerCommand>(dockerCommands(pkg).map((one) => [one.effect, one])),
);

/** The part of a path after the hook's working folder. */
function relativePart(effect: Effect): string | undefined {
  const rest =
    'path' in effect && effect.path?.startsWith(`${HOOK_CWD}/`) ? effect.path.slice(HOOK_CWD.length + 1) : '';
  return rest !== '' && isKnown(rest) && !rest.includes(':') && !PLACEHOLDER.test(rest) ? rest : undefined;
}

function composeFault({ effect, general, verb }: DockerCommand): Fault | undefined {
  const isToldWhere =
    general.has('--project-directory') ||
    effect.environment?.has('COMPOSE_FILE') === true ||
    effect.assignments.some(({ value }) => value.startsWith('COMPOSE_')) ||
    (general.has('-p', '--project-name') && BY_PROJECT.test(verb));
  const needsFile = BY_PROJECT.test(verb) || /^(up|create|pull|build|run|config)$/.test(verb);
  const file = general.get('-f', '--file');
  const isLost = file ? isKnown(file.value) && !/^\/|^-$/.test(file.value) : !isToldWhere;
  if (effect.cwd !== HOOK_CWD || !needsFile || !isLost) return undefined;
  return {
    at: (file ?? general.operands[0] ?? effect.program).at,
    problem: `Compose looks for its file in the working folder, and ${WHY}, so it finds none.`,
    advice: 'Name the file by its whole path with -f, or cd to its folder first.',
  };
}

/** The first of the NAS's paths that docker is given from the working folder. A mount with no slash is a volume. */
function dockerFault({ effect, verb, options }: DockerCommand, written: PathSet): Fault | undefined {
  const mounts = options.all('-v', '--volume').filter(({ value }) => /^(\.|[^:]+\/.*):/.test(value));
  const given = /^(run|create)$/.test(verb) ? [...options.all('--env-file'), ...mounts] : [];
  const context = verb === 'build' ? effect.args.filter(({ value }) => value === '.') : [];
  const lost = [...given, ...context].find(({ value }) => /^[a-z.]/.test(value) && !written.covers(value));
  if (effect.cwd !== HOOK_CWD || !lost) return undefined;
  return {
    at: lost.at,
    problem: `${WHY}, so Docker does not find ${quote(shown(lost.value.replace(/:.*/s, '')))} there.`,
    advice: 'Give its whole path.',
  };
}

/** Why a path that was meant to be whole is not, where its quotes are the cause. */
function quotingFault(name: string): Omit<Fault, 'at'> | undefined {
  const result = `so this is a path from ADM's working folder, and its first name is ${quote(name.split('/', 1).join(''))}.`;
  if (/^\$[{a-z_]/i.test(name))
    return {
      problem: `The shell does not expand a variable in single quotes or after a \\, ${result}`,
      advice: 'Put it in double quotes.',
    };
  if (/^~(\/|$)/.test(name))
    return { problem: `The shell does not expand a quoted ~, ${result}`, advice: 'Give the whole path.' };
  if (/^[‘’“”„]/.test(name))
    return { problem: `Curly quotes are plain letters to the shell, ${result}`, advice: 'Write straight quotes: "…".' };
  return undefined;
}

/** pre-install.sh and post-uninstall.sh run with no home, from a copy of CONTROL. */
function adviceForShipped(pkg: Package, path: string, run: Run): string {
  if (run.hook !== 'pre-install.sh' && run.hook !== 'post-uninstall.sh')
    return `Write "${pathIn(pkg, `${homeOf(pkg)}/${path}`, run)}", or cd to its folder first.`;
  return isWithin(path, CONTROL)
    ? `Write "$(dirname "$0")${clip(path.slice(CONTROL.length))}".`
    : `Give its whole path, in ${run.hook === 'pre-install.sh' ? 'post-install.sh' : 'pre-uninstall.sh'}: this hook runs with no home.`;
}

/** The first fault of one run, since one cd mends them all. */
function firstFault(pkg: Package, effects: readonly Effect[]): Fault | undefined {
  const removed = new PathSet(effects.flatMap((effect) => (effect.type === 'remove' && relativePart(effect)) || []));
  const written = new PathSet();
  let mayHoldAnything = false;
  let isInContainer = false;
  for (const effect of effects) {
    // A script that cannot be seen may change the folder.
    if (effect.type === 'unseen' && !effect.command) return undefined;
    if (effect.type === 'command') isInContainer = hasTrait(effect.name, 'docker');
    const docker = dockerByEffect(pkg).get(effect);
    const fault =
      docker?.object === 'compose'
        ? !removed.overlaps(docker.general.get('-f')?.value ?? '') && composeFault(docker)
        : docker && !mayHoldAnything && dockerFault(docker, written);
    if (fault) return fault;
    mayHoldAnything ||= effect.type === 'unseen' || (effect.type === 'edit' && effect.path === HOOK_CWD);
    const name = relativePart(effect);
    if (name === undefined || written.covers(name)) continue;
    const isMention = effect.type === 'use' && effect.how === 'mention';
    const misquoted = quotingFault(name);
    if (misquoted && 'arg' in effect && !isMention) return { at: effect.arg.at, ...misquoted };
    if (effect.type === 'create' || effect.type === 'link') {
      written.add(name);
      // "2>1" is scripts/stderr-redirection's.
      if (removed.covers(name) || /^[12]$/.test(name)) continue;
      return {
        at: effect.arg.at,
        problem: `${WHY}, so this leaves ${clip(name)} in some folder of ADM's own.`,
        advice: 'Give its whole path, or cd to the right folder first.',
      };
    }
    if (effect.type !== 'use' && effect.type !== 'attributes') continue;
    const { at, value } = effect.arg;
    const shipped = [childOf(parentOf(at.file), name), name].find((path) => pkg.tree.get(path));
    // A name with no slash is sourced from the PATH.
    const isOnPath = effect.type === 'use' && effect.how === 'source' && !value.includes('/');
    const isSoft = isMention || isOnPath || (effect.type === 'use' && effect.how === 'probe');
    const isMeant = isInContainer && isSoft ? value.startsWith(HOOK_CWD) : shipped !== undefined;
    if (!isMeant && (isSoft || mayHoldAnything || effect.isTolerated)) continue;
    return {
      at,
      problem: `${WHY}, so ${clip(name)} is not found there.`,
      advice: shipped ? adviceForShipped(pkg, shipped, effect.run) : 'Give its whole path, or cd to its folder first.',
    };
  }
  return undefined;
}

export const relativePath: Rule = {
  id: 'scripts/relative-path',
  severity: 'warning',
  summary:
    'A hook names a file from its working folder, or runs Compose with no file, with no cd before it. Or a path of the NAS lacks its first slash.',
  why: `${WHY}: one was seen to run in a folder of ADM's web interface. A file that the hook writes there and removes again is accepted.`,
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  examples: {
    wrong: postInstall('./bin/notesd --check'),
    right: postInstall('cd "$APKG_PKG_DIR" || exit 1', './bin/notesd --check'),
  },
  check(pkg): Fault[] {
    const faults = [...groupBy(shellOf(pkg).effects, ({ run }) => run).values()].flatMap(
      (effects) => firstFault(pkg, effects) ?? [],
    );
    const slips = lostSlashes(pkg).map(({ arg: { at, value } }): Fault => ({
      at,
      subject: { kind: 'place' },
      problem: `${clip(shown(value))} has no first slash, so it is a path from the working folder, and not the NAS's own.`,
      advice: `Write /${clip(shown(value))}.`,
    }));
    const places = new Set(slips.map(({ at }) => placeKey(at)));
    const others = distinctBy(faults, ({ at }) => at.file);
    return [...slips, ...others.filter(({ at }) => !places.has(placeKey(at)))];
  },
};
