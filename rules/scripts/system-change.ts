import { hasArg, placeOfAction, type Effect } from '../../src/analysis/shell/effects';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import { LATER_GUIDE, PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

interface Setting {
  readonly what: string;
  readonly harm: string;
  readonly advice: string;
  readonly paths: RegExp;
  readonly isChangedBy?: (effect: Effect) => boolean;
}

const SETTINGS: readonly Setting[] = [
  {
    what: 'who may use sudo',
    harm: 'A mistake there locks the administrator out or gives root away',
    advice: 'Do what needs root in a hook, which already runs as root.',
    paths: /^\/(usr\/(builtin\/)?)?etc\/sudoers/,
  },
  {
    what: "the NAS's accounts",
    harm: 'ADM manages those itself, and does not know of this change',
    advice: "Change no account but the app's own, or run the app as nobody.",
    paths: /^\/(volume0\/)?(usr\/)?etc\/(passwd|shadow|group|gshadow)$/,
    isChangedBy: ({ type }) => type === 'account',
  },
  {
    what: "the kernel's settings",
    harm: 'They hold for ADM and every other app',
    advice: 'Leave them as they are, or tell the user what to change and why.',
    paths: /^\/(proc\/sys\/|etc\/sysctl\.(conf|d))/,
    isChangedBy: (one) => one.type === 'command' && one.name === 'sysctl' && hasArg(one, /^-(w|p)|=/),
  },
  {
    what: "ADM's certificates",
    harm: "An app may read them and never change them, since ADM's own HTTPS depends on them",
    advice: 'Copy what the app needs to its own folder.',
    paths: /^\/usr\/builtin\/etc\/certificate(\/|$)/,
  },
  {
    what: "the system's libraries",
    harm: "ADM's own programs load those, and may stop working",
    advice: "Keep the library in the app's lib folder, and set LD_LIBRARY_PATH for the app alone.",
    paths: /^\/((usr\/(builtin\/)?)?lib(64)?(\/(?!modules|firmware|systemd|udev)|$)|etc\/ld\.so\.(conf|preload))/,
  },
];

/** Working packages make an account for their daemon, which is safer than running it as admin. */
const addsAccount = (effect: Effect): boolean => effect.type === 'account' && effect.change === 'add';

export const systemChange: Rule = {
  id: 'scripts/system-change',
  severity: 'warning',
  summary: "A script changes sudoers, accounts, kernel settings, ADM's certificates or system libraries.",
  why: 'These belong to ADM and to all apps, and the change outlives a failed install. Each kind is reported once for each script; undoing it on removal is not reported again. Adding an account or a group is a notice.',
  authority: `${LATER_GUIDE}; ${PUBLIC_PACKAGES}`,
  about: 'place',
  examples: {
    wrong: postInstall('echo "admin ALL=NOPASSWD: ALL" >> /etc/sudoers'),
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --setup'),
  },
  *check(pkg): Iterable<Fault> {
    const effects = effectsOf(pkg, 'command', 'account', 'create', 'edit', 'link', 'remove', 'attributes');
    for (const { what, harm, advice, paths, isChangedBy } of SETTINGS) {
      const changes = effects.filter((effect) => ('arg' in effect ? paths.test(effect.path) : isChangedBy?.(effect)));

      const made = changes.filter(({ run }) => !run.hook?.includes('uninstall'));
      const gravestFirst = (made.length > 0 ? made : changes).toSorted(
        (a, b) => Number(addsAccount(a)) - Number(addsAccount(b)),
      );
      for (const change of distinctBy(gravestFirst, (effect) => placeOfAction(effect).file)) {
        const severity = addsAccount(change) ? 'notice' : 'warning';
        const subject = 'arg' in change ? ({ kind: 'path', path: change.path } as const) : undefined;
        yield { at: placeOfAction(change), subject, severity, problem: `This changes ${what}. ${harm}.`, advice };
      }
    }
  },
};
