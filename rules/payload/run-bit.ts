import { homeOf } from '../../src/analysis/home';
import { programsWithoutRunBit } from '../../src/analysis/run-bits';
import { effectsOf, usesOf } from '../../src/analysis/shell/life-cycle';
import { pathsGivenAMode } from '../../src/analysis/shell/queries';
import { knownPath } from '../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { PathSet } from '../../src/support/paths';
import { CHECKOUT } from '../data/authorities';
import { sh } from '../data/sample-scripts';
import { asFew } from './gathering';

/** What a hook may give a mode or put in another place, and what it runs, which scripts/not-executable judges. */
function handledByHooks(pkg: Package): PathSet {
  return new PathSet([
    ...usesOf(pkg, 'execute', 'interpret').flatMap(({ path, run }) => (run.hook ? path : [])),
    ...pathsGivenAMode(pkg),
    ...effectsOf(pkg, 'create').flatMap(({ from }) => (from?.startsWith(`${homeOf(pkg)}/`) ? knownPath(from) : [])),
  ]);
}

const cgi: Example['files'] = { 'webman/list.cgi': sh('echo "Content-Type: text/plain"', 'echo') };

export const runBit: Rule = {
  id: 'payload/run-bit',
  severity: 'warning',
  summary: 'A program or a .cgi script ships with no run bit.',
  why: 'Nothing can start it, not even root. A checkout on Windows has no run bits, nor has a workflow artifact, and packing adds them under bin and sbin alone. A file whose mode a hook may set is accepted. In a folder that a browser uploads, which carries no modes, it is a notice.',
  authority: CHECKOUT,
  examples: {
    wrong: { files: cgi, caption: 'Its mode is 644.' },
    right: { files: { ...cgi, 'asustor-apk.json': '{ "files": [{ "match": "webman/*.cgi", "mode": "755" }] }\n' } },
  },
  check(pkg): Fault[] {
    const programs = programsWithoutRunBit(pkg);
    const handled = programs.length > 0 ? handledByHooks(pkg) : new PathSet();
    const stuck = programs.filter(({ path }) => !handled.covers(`${homeOf(pkg)}/${path}`));
    return asFew(pkg, runBit.id, stuck).map(([file, others]) => ({
      at: { file: file.path },
      severity: pkg.modesUnknown ? 'notice' : undefined,
      problem: `This program ships with no run bit, so on the NAS it fails with "Permission denied".${others}`,
      advice: pkg.modesUnknown
        ? 'A browser sends no modes. Send a .zip or .tar.gz, or give it mode "755" under "files" in asustor-apk.json.'
        : `Run "git update-index --chmod=+x" and "chmod +x" on ${others ? 'each' : 'it'}, or give ${others ? 'each' : 'it'} mode "755" under "files" in asustor-apk.json.`,
    }));
  },
};
