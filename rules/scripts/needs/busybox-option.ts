import { APPLETS, spelled, type Applet, type OptionSet } from '../../../src/adm/busybox-options';
import { releaseOf } from '../../../src/adm/releases';
import { firmwareOf } from '../../../src/analysis/config/values';
import { bringsProgram, looksInSystem } from '../../../src/analysis/needs';
import { Options, type Option } from '../../../src/analysis/shell/commands/options';
import type { Arg } from '../../../src/analysis/shell/effects';
import { effectsOf } from '../../../src/analysis/shell/life-cycle';
import { isKnown } from '../../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../../src/lint/rule';
import { distinctBy } from '../../../src/support/collections';
import { clip, list } from '../../../src/support/wording';
import { BUSYBOX_SOURCE } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

/** How the set spells an option, with the signs for its value. A long one may be cut short. */
function entryFor(name: string, { short, long = '' }: OptionSet): string | undefined {
  return name.startsWith('--')
    ? `help ${long}`.split(' ').find((entry) => entry.startsWith(name.slice(2)))
    : short.match(/.:*/g)?.find((entry) => entry.startsWith(name.slice(1)));
}

/** The first option that the set lacks. What follows it cannot be told from its value. */
function refused(args: readonly Arg[], applet: Applet, set: OptionSet): Option | undefined {
  const attaching = set.short.match(/.(?=::)/g)?.join('') ?? '';
  const words = args
    .filter(({ value }) => !applet.alsoTakes?.test(value))
    .map((arg) => ({ ...arg, value: arg.value.replace(new RegExp(`^(-[a-zA-Z]*?[${attaching}]).+`, 's'), '$1') }));
  const takesValue = (name: string): boolean => /[^:][:=]$/.test(entryFor(name, set) ?? '');
  const { options } = new Options(words, takesValue, applet.stopsAtOperand);
  const first = options.find(({ name }) => !entryFor(name, set));
  return first && isKnown(first.name) ? first : undefined;
}

function adviceFor(option: string, { instead = {} }: Applet, set: OptionSet): string {
  const known = Object.entries(instead).find(([spellings]) => spellings.split(' ').includes(option))?.[1];
  return known ?? `Keep to ${list(spelled(set), 'and')}.`;
}

export const busyboxOption: Rule = {
  id: 'scripts/busybox-option',
  severity: 'warning',
  summary: "A command is given an option that ADM's BusyBox lacks.",
  why: "The command prints its usage and does nothing. Only the commands that are known to be BusyBox's on ADM are judged, by the version in the oldest ADM that firmware allows. docs/busybox.md lists their options. In a script that no hook runs, this is a notice.",
  authority: BUSYBOX_SOURCE,
  examples: {
    wrong: postInstall('cp -n /etc/hosts /tmp/notes.hosts'),
    right: postInstall('[ -e /tmp/notes.hosts ] || cp /etc/hosts /tmp/notes.hosts'),
  },
  *check(pkg): Iterable<Fault> {
    const firmware = firmwareOf(pkg) ?? '4';
    const { busybox } = releaseOf(firmware);
    const faults = effectsOf(pkg, 'command').flatMap(({ name, path, args, run }): (Fault & { key: string })[] => {
      const applet = Object.hasOwn(APPLETS, name) ? APPLETS[name] : undefined;
      const option = applet && refused(args, applet, applet.options[busybox]);
      if (!option || !looksInSystem(pkg, path) || bringsProgram(pkg, name)) return [];
      const isNew = !refused(args, applet, applet.options['1.31.1']);
      // A sign after a letter is a value that this version does not take, as in sed -i.bak.
      const isValue = !/^-[-\w]/.test(option.name);
      const spelling = isValue ? option.arg.value : option.name;
      const where = isNew ? `The BusyBox of ADM before 4, which firmware ${firmware} allows,` : "ADM's BusyBox";
      const advice = adviceFor(isValue ? spelling.slice(0, 2) : spelling, applet, applet.options[busybox]);
      return [
        {
          // One change of firmware mends every use of a newer option.
          key: isNew ? `${name} ${spelling}` : JSON.stringify(option.arg.at),
          at: option.arg.at,
          severity: run.hook ? 'warning' : 'notice',
          problem: `${where} has no ${clip(spelling)} for ${name}, so this command fails and does nothing.`,
          advice: isNew ? `${advice} Or set firmware to "4.0".` : advice,
        },
      ];
    });
    yield* distinctBy(faults, ({ key }) => key);
  },
};
