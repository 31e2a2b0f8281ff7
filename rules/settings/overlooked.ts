import type { Example, Fault, Rule } from '../../src/lint/rule';
import { controlFolder } from '../../src/package/control';
import { resemblesSettings } from '../../src/settings/names';
import { SETTINGS_FILE } from '../../src/settings/settings';
import { nameOf, parentOf } from '../../src/support/paths';
import { OWN_SETTINGS } from '../data/authorities';

const savedAs = (path: string): Example => ({ files: { [path]: '{ "rules": { "permissions": "off" } }\n' } });

export const overlooked: Rule = {
  id: 'settings/overlooked',
  severity: 'warning',
  summary: 'A settings file has a similar name, or is in CONTROL, and is not read.',
  why: `Only ${SETTINGS_FILE} is read, beside CONTROL or in a folder above. So what this one excludes would ship, and the file with it. A file that is given as the config, or is extended, is accepted.`,
  authority: OWN_SETTINGS,
  examples: { wrong: savedAs(`.${SETTINGS_FILE}`), right: savedAs(SETTINGS_FILE) },
  *check({ origin, tree, leftOut, settings }): Iterable<Fault> {
    const control = controlFolder(tree);
    if (origin !== 'source' || control === undefined) return;
    const inUse = settings.files.map(({ path }) => path);
    const shipped = [...tree.children(''), ...tree.children(control)].filter(({ kind }) => kind === 'file');
    const unshipped = leftOut.filter((path) => [control, ''].includes(parentOf(path)));
    for (const path of [...shipped.map((file) => file.path), ...unshipped, ...settings.overlooked]) {
      if (!resemblesSettings(nameOf(path)) || path === SETTINGS_FILE || inUse.includes(path)) continue;
      const move =
        parentOf(path) === control ? `Move it out of ${control}, to ${SETTINGS_FILE} beside that folder` : '';
      const asJson = /\.(ya?ml|toml)$/i.test(path) ? ', and write it in JSON' : '';
      yield {
        at: { file: path },
        problem: 'This looks like the settings, but is not read, so nothing in it applies.',
        advice: inUse.includes(SETTINGS_FILE)
          ? `Move what it says into ${SETTINGS_FILE}, or name it there under "extends".`
          : `${move || `Rename it to ${SETTINGS_FILE}`}${asJson}.`,
      };
    }
  },
};
