import { isOnDataVolume } from '../../src/adm/folders';
import { applyMode } from '../../src/analysis/chmod';
import { accountBesideAdmin } from '../../src/analysis/daemon-accounts';
import { pathText } from '../../src/analysis/home';
import { isInPrivateFolder } from '../../src/analysis/private-folders';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { workingCreations } from '../../src/analysis/working-files';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import { isWithin } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const opening = (mode: string): Example => ({
  files: { ...postInstall(`chmod ${mode} "$APKG_PKG_DIR/data"`).files, 'data/notes.db': 'notes\n' },
});

export const worldWritable: Rule = {
  id: 'permissions/world-writable',
  severity: 'warning',
  summary: "A script gives mode 777 to the app's folders or to a share.",
  why: 'This covers what the scripts do not create themselves, such as a working folder that ships. The files setting gives such a folder its owner and mode in the archive, with no script.',
  authority: guide('2.1, guideline 2'),
  about: 'place',
  isGeneral: true,
  examples: { wrong: opening('777'), right: opening('766') },
  *check(pkg): Iterable<Fault> {
    const world = shellOf(pkg);
    const judged = new Set(workingCreations(pkg).map(({ path }) => path));
    const modeChanges = effectsOf(pkg, 'attributes').filter(({ mode }) => mode);
    const lastChanges = distinctBy(modeChanges.reverse(), ({ path }) => path);
    const opened = lastChanges.filter(({ path, mode = '' }) => {
      const entry = world.entryAt(path);
      const isProgram = entry?.kind === 'file' && /(^|\/)s?bin\/|\.(sh|cgi|py)$/.test(entry.path);
      const isApps = isWithin(path, world.home) || isOnDataVolume(path);
      if (!isApps || isProgram || judged.has(path) || path.endsWith('.sock')) return false;
      return applyMode(undefined, mode, true) === 0o777 && !isInPrivateFolder(pkg, path);
    });
    const account = accountBesideAdmin(pkg);
    for (const { path, spec, recursive } of distinctBy(opened, (change) => change.spec.at)) {
      yield {
        at: spec.at,
        subject: { kind: 'mode', path },
        problem: `Mode 777 lets every account on the NAS change and run what is in ${pathText(pkg, path)}, and App Central's review asks for 766 on working files.`,
        advice: account
          ? `Write 755, and chown it to ${account}, which the app runs as: 766 would lock that account out.`
          : `Write 766, with admin:administrators as the owner${recursive ? ', and no -R, which would also reach keys and programs' : ''}. If the app runs as another account, chown it to that account instead.`,
      };
    }
  },
};
