import { CONFIG, CONTROL, CONTROL_NAMES } from '../../src/adm/layout';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolders } from '../../src/package/control';
import { parentOf } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

const inFolder = (folder: string): Example => ({
  files: {
    ...Object.fromEntries(CONTROL_NAMES.map((name) => [`CONTROL/${name}`, null])),
    [`${folder}/config.json`]: minimalConfig(),
    [`${folder}/icon.png`]: { icon: 90 },
    [`${folder}/description.txt`]: 'Keeps short notes.\n',
  },
});

export const controlFolderCase: Rule = {
  id: 'case/control-folder',
  severity: 'error',
  summary: 'The CONTROL folder is spelled in another case.',
  why: 'Names are case-sensitive on the NAS, though not on most Windows and Mac disks, so the mistake shows only there.',
  authority: guide('3.1'),
  about: 'place',
  examples: { wrong: inFolder('Control'), right: inFolder('CONTROL') },
  *check({ tree }): Iterable<Fault> {
    const folders = controlFolders(tree);
    const config = controlEntry(tree, CONFIG);
    const folder = config ? parentOf(config.path) : folders[0];
    if (folder === undefined || folder === CONTROL) return;
    const hasBoth = folders.includes(CONTROL);
    yield {
      at: { file: folder },
      problem: hasBoth
        ? `config.json is in ${folder}, beside a CONTROL that has none. App Central looks in CONTROL alone, since names are case-sensitive.`
        : `This folder is called ${folder}, and App Central looks for CONTROL: names are case-sensitive on the NAS.`,
      advice: hasBoth ? `Move the files of ${folder} into CONTROL.` : 'Rename it to CONTROL.',
      fix: hasBoth ? undefined : { kind: 'rename', name: CONTROL },
    };
  },
};
