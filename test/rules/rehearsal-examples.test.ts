// The examples' records are written by hand. Here each example is really rehearsed, and must give the same findings.
import { describe, expect, test } from 'vitest';
import { REHEARSAL_RULES } from '../../rules/rehearsal';
import type { Example } from '../../src/lint/rule';
import { brief, lint } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';
import { lacksSandbox, rehearsed } from '../rehearsal/support';

const usesDocker = (example: Example) => JSON.stringify(example.config ?? {}).includes('docker-ce');
const noDocker = lacks('docker');

describe.skipIf(await lacksSandbox()).concurrent.each(REHEARSAL_RULES)(
  '$id',
  { timeout: 120_000 },
  ({ id, examples }) => {
    test.skipIf(noDocker && usesDocker(examples.wrong)).each(['wrong', 'right'] as const)(
      'its %s example',
      async (which) => {
        const onPaper = (await lint(examples[which])).filter(({ severity }) => severity !== 'notice');
        const { findings, steps } = await rehearsed(examples[which], {
          timeoutSeconds: id === 'rehearsal/hook-hangs' ? 4 : 60,
        });
        expect(findings.map(brief)).toEqual(onPaper.map(brief));
        const unsettled = steps.filter(({ outcome }) => outcome === 'inconclusive');
        if (id === 'rehearsal/unsettled' && which === 'wrong') {
          expect(unsettled[0]).toMatchObject({ journey: 'install', hook: 'post-install.sh' });
        } else expect(unsettled).toEqual([]);
      },
    );
  },
);
