import { soundScripts } from '../../src/analysis/shell/queries';
import { spanIn } from '../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const testing = (test: string): Example => postInstall(`if ${test}; then echo Found; fi`);

export const testBrackets: Rule = {
  id: 'scripts/test-brackets',
  severity: 'warning',
  summary: 'A test lacks a space beside one of its brackets.',
  why: '[ is a command and ] is its last argument. Without the spaces the test fails whatever it asks, and the script goes on as if the answer were no.',
  authority: PUBLIC_PACKAGES,
  about: 'place',
  examples: { wrong: testing('[-e /share/Notes ]'), right: testing('[ -e /share/Notes ]') },
  *check(pkg): Iterable<Fault> {
    for (const [{ nodes, path }] of soundScripts(pkg)) {
      for (const node of nodes) {
        if (node.type !== 'Command' || !node.name?.text.startsWith('[')) continue;
        const last = node.args.at(-1) ?? node.name;
        const isOpenGlued = !/^\[\[?$/.test(node.name.text);
        if (!isOpenGlued && /^\]\]?$/.test(last.text)) continue;
        yield {
          at: spanIn(path, isOpenGlued ? node.name : last),
          problem: isOpenGlued
            ? 'With no space after [, the shell looks for a command of this name, so the test is always false.'
            : 'This test does not end in a ] of its own, so it is always false.',
          advice: 'Write [ … ] with a space inside each bracket, and join tests as [ a ] && [ b ].',
        };
      }
    }
  },
};
