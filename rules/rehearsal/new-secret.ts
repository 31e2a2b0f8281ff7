import { persists } from '../../src/adm/folders';
import { pathText } from '../../src/analysis/home';
import { isDisposable } from '../../src/analysis/path-roles';
import { isAppsOwn } from '../../src/analysis/rehearsed/data';
import { fileIn } from '../../src/analysis/rehearsed/files';
import { commandChanging, isUncertain, placeOfCommand, stepAt } from '../../src/analysis/rehearsed/steps';
import { isSecretName } from '../../src/analysis/secrets/secret';
import type { TracedCommand } from '../../src/analysis/verdict/commands';
import { judgedSteps } from '../../src/analysis/verdict/judge';
import type { Fault, Rule } from '../../src/lint/rule';
import type { NasFile } from '../../src/package/rehearsal-record';
import { nameOf } from '../../src/support/paths';
import { hooksAlone, made, ran, withFiles } from './samples';
import { REHEARSED } from './wording';

const VALUE = /[A-Za-z\d+/]{8,}/g;

const isRandom = ({ words }: TracedCommand): boolean =>
  /\/dev\/u?random|random\/uuid|uuidgen|openssl rand/.test(words.join(' '));

/** The values on the lines that speak of a secret, or on all lines of a file that is named for one. */
function secretsIn({ path, text = '' }: NasFile): Set<string> {
  const lines = text.includes('-----BEGIN') ? [] : text.split('\n');
  const secret = lines.filter((line) => `${nameOf(path)} ${line}`.split(/[^\w-]+/).some(isSecretName));
  // Digits alone are a time.
  return new Set(secret.flatMap((line) => line.match(VALUE) ?? []).filter((value) => /[^\dTZ]/.test(value)));
}

/** A secret that stands where another one stood. */
function replacementIn(before: NasFile, after: NasFile | undefined): string | undefined {
  if (!after || after.content === before.content) return undefined;
  const [old, now] = [secretsIn(before), secretsIn(after)];
  return [...old].some((value) => !now.has(value)) ? [...now].find((value) => !old.has(value)) : undefined;
}

const KEY = '/share/Notes/notes.key';
const MAKE_KEY = `head -c 16 /dev/urandom | md5sum | tee "/share/Notes/$(basename "$APKG_PKG_DIR").key"`;
const INSTALLED = { 'install post-install.sh': withFiles(made(KEY, '0cc175b9c0f1b6a8')) };

export const newSecret: Rule = {
  id: 'rehearsal/new-secret',
  severity: 'warning',
  summary: 'An upgrade makes a new password or key.',
  why: 'The database, or the user, still has the old one, so the app locks itself out. The rule looks at the files that hooks write, where the name or the line speaks of a password, secret, token or key. One that each start makes anew is accepted.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(
      { 'post-install.sh': [MAKE_KEY] },
      {
        ...INSTALLED,
        'upgrade post-install.sh': {
          ...withFiles(made(KEY, '92eb5ffee6ae2fec')),
          trace: [ran(2, 'tee', KEY)],
        },
      },
    ),
    right: hooksAlone({ 'post-install.sh': [`[ -e ${KEY} ] || ${MAKE_KEY}`] }, INSTALLED),
  },
  *check(pkg): Iterable<Fault> {
    const [stop, started] = [stepAt(pkg, 'upgrade', 'stop'), stepAt(pkg, 'upgrade', 'start')];
    const [beforeBoot, afterBoot] = [stepAt(pkg, 'reboot', 'stop'), stepAt(pkg, 'reboot', 'start')];
    if (!stop || !started) return;
    // A container's new password is reported with the container.
    const environments = started.after.docker.containers
      .flatMap(({ environment }) => Object.values(environment))
      .join('\n');
    for (const file of stop.after.files.filter(({ path }) => persists(path) && !isDisposable(pkg, path))) {
      const { path } = file;
      const secret = replacementIn(file, fileIn(started.after, path));
      if (!secret || environments.includes(secret) || isAppsOwn(pkg, path) || isUncertain(started, path)) continue;
      if (beforeBoot && afterBoot && fileIn(beforeBoot.after, path)?.content !== fileIn(afterBoot.after, path)?.content)
        continue;
      const step =
        judgedSteps(pkg).find(
          ({ journey, after }) => journey === 'upgrade' && fileIn(after, path)?.text?.includes(secret),
        ) ?? started;
      yield {
        at: placeOfCommand(pkg, step, commandChanging(step, path) ?? step.commands.find(isRandom)),
        journeys: ['upgrade'],
        problem: `An upgrade puts a new password or key in ${pathText(pkg, path)}, so what was set up with the old one no longer opens.`,
        advice: 'Make it only where the file is missing, and keep the file on a share, or save it in pre-install.sh.',
      };
      return;
    }
  },
};
