import { homeOf } from '../../src/analysis/home';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { isWithin } from '../../src/support/paths';
import { CHECKOUT } from '../data/authorities';
import { FETCH_SUBMODULES } from '../data/checkout';

/** Folders that more likely serve the repository than the app. */
const NOT_FOR_THE_APP = /^(\.|(docs?|wiki|tests?|examples?|ci|tools?|toolchain|build-?tools|apkg?[-_]?tools?)(\/|$))/i;

const withSubmodule = (files: Example['files']): Example => ({
  files: { '.gitmodules': '[submodule "editor"]\n\tpath = lib/editor\n', ...files },
});

export const submodule: Rule = {
  id: 'payload/submodule',
  severity: 'error',
  summary: 'A Git submodule was not fetched, and would ship as an empty folder.',
  why: "A plain clone, actions/checkout and GitHub's zip of a repository all leave submodules empty. One with a name such as docs or toolchain, which no script uses, is a warning, and so is one that has no folder at all.",
  authority: CHECKOUT,
  examples: {
    wrong: { ...withSubmodule({ 'lib/editor/': '' }), caption: 'lib/editor is empty.' },
    right: withSubmodule({ 'lib/editor/editor.js': 'export {};\n' }),
  },
  *check(pkg): Iterable<Fault> {
    for (const path of pkg.staging?.unfetched ?? []) {
      const isUsed = effectsOf(pkg, 'use').some((use) => isWithin(use.path, `${homeOf(pkg)}/${path}`));
      // .gitmodules may still list one that was removed.
      const isSure = pkg.tree.get(path) !== undefined && (isUsed || !NOT_FOR_THE_APP.test(path));
      yield {
        at: { file: path },
        severity: isSure ? 'error' : 'warning',
        problem: 'This submodule was not fetched, so the package would ship without its files.',
        advice: `${FETCH_SUBMODULES} If the app does not need it, add it to "exclude" in asustor-apk.json.`,
      };
    }
  },
};
