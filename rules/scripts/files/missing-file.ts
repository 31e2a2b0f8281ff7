import { awaitsBuild } from '../../../src/analysis/builders';
import { generalText } from '../../../src/analysis/config/document';
import { pathIn } from '../../../src/analysis/home';
import { missingFiles, type MissingFile } from '../../../src/analysis/presence/missing-files';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { clip } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

function explain(pkg: Package, { need, inside, meant, build, isStarted }: MissingFile): Omit<Fault, 'at'> {
  const absent = `The package has no ${clip(inside)}`;
  if (build) {
    const map = JSON.stringify(build.map, null, ' ')
      .replace(/\s*\n\s*/g, ' ')
      .replace(/(?<=\[) | (?=\])/g, '');
    const isForAny = generalText(pkg, 'architecture') === 'any';
    return {
      problem: `${absent}: it ships as ${clip(build.path)}, and ADM does not choose among the folders for each processor.`,
      advice: `Choose by $(uname -m) here. Or ${isForAny ? 'pack for each processor with --architecture, and ' : ''}give each build its own files in asustor-apk.json, like this:\n"map": ${map}`,
    };
  }
  if (isStarted) {
    return {
      // A launcher of the package may choose its folder, or what it runs, in a way that is not followed.
      severity: awaitsBuild(pkg) || (need.via && !need.arg.value.startsWith('/')) ? 'notice' : 'warning',
      problem: `${absent}, and no script makes or fetches it, so the app cannot start.`,
      advice: `Add it to the package. If your build adds it, check and pack what the build gives, or place it with "map" in asustor-apk.json.`,
    };
  }
  return {
    problem: `${absent}, and no script has made it, so this fails.`,
    advice: meant
      ? `Did you mean ${pathIn(pkg, need.path.slice(0, -inside.length) + meant, need.run)}?`
      : 'Add it to the package, or remove this.',
  };
}

const shipping = (path: string): Example => ({
  files: { ...postInstall('"$APKG_PKG_DIR/sbin/notes-setup"').files, [path]: sh('echo Ready') },
});

export const missingFile: Rule = {
  id: 'scripts/missing-file',
  severity: 'warning',
  summary:
    'A script needs a file or folder of the package that ships under another name, in another place, or not at all.',
  why: 'Many sources lack what their build adds, so a file is reported only where it ships under a like name, at another depth, or in a folder for one processor, where it is a script of CONTROL, or where a built .apk lacks a program. So is a program that "start" runs and that no script makes or fetches: as a notice while the source has a build script or no version yet, and where a launcher names it by a relative path.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: { wrong: shipping('sbin-x86-64/notes-setup'), right: shipping('sbin/notes-setup') },
  async *check(pkg): AsyncIterable<Fault> {
    for (const one of await missingFiles(pkg)) yield { at: one.need.arg.at, ...explain(pkg, one) };
  },
};
