import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolder } from '../../src/package/control';
import { textOf } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import { PARSED_FILE_BYTES } from '../../src/support/limits';
import { nameOf } from '../../src/support/paths';
import { nearest } from '../../src/support/wording';
import { guide } from '../data/authorities';

const OTHER_NAMES: Readonly<Record<string, RegExp>> = {
  'description.txt': /^(description(\.md|\.txt\.txt)?|desc\.txt)$/,
  'changelog.txt': /^(changelog(\.md|\.txt\.txt)?|changes(\.txt)?)$/,
};

function* faultsOf({ tree }: Package, control: string, name: string): Iterable<Fault> {
  const entry = controlEntry(tree, name);
  const file = entry && tree.file(entry.path);
  if (file && file.size <= PARSED_FILE_BYTES && textOf(tree, file).encoding === 'legacy') {
    const problem = `${name} is saved in a legacy code page, not UTF-8, so App Central shows it garbled.`;
    yield { at: { file: file.path }, problem, advice: 'Save the file as UTF-8.' };
  }
  if (entry) return;
  const standIn = tree.children(control).find(({ path }) => {
    const other = nameOf(path).toLowerCase();
    return !/[-_]/.test(other) && (OTHER_NAMES[name]?.test(other) === true || nearest(other, [name]) !== undefined);
  });
  if (standIn) {
    yield {
      at: { file: standIn.path },
      problem: `App Central reads ${name}, so it never shows this file.`,
      advice: `Rename it to ${name}.`,
    };
  } else if (name === 'description.txt') {
    const problem = `${control} has no description.txt, so App Central says nothing about the app.`;
    yield { at: { file: control }, severity: 'notice', problem, advice: 'Add one with a sentence or two.' };
  }
}

export const textFile: Rule = {
  id: 'layout/text-file',
  severity: 'warning',
  summary: 'The description or the changelog is misnamed, or is not UTF-8.',
  why: 'App Central reads description.txt and changelog.txt under those names alone. A missing description is a notice, and a missing changelog is accepted.',
  authority: guide('3.1.1'),
  examples: {
    wrong: { files: { 'CONTROL/changelog.txt': null, 'CONTROL/changlog.txt': 'First release.\n' } },
    right: { files: { 'CONTROL/changelog.txt': 'First release.\n' } },
  },
  check(pkg): Iterable<Fault> {
    const control = controlFolder(pkg.tree);
    return control === undefined ? [] : Object.keys(OTHER_NAMES).flatMap((name) => [...faultsOf(pkg, control, name)]);
  },
};
