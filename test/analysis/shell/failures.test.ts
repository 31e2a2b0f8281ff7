import { describe, expect, it } from 'vitest';
import { handlingAt } from '../../../src/analysis/shell/failures';
import { parseAsAsh, type Script } from '../../../src/analysis/shell/script';

function handlingOfWork(text: string): string {
  const handling = handlingAt(parseAsAsh(text) as Script, text.indexOf('work'));
  return (['isTested', 'isIgnored', 'isFatal', 'isPolled'] as const).filter((key) => handling[key]).join(' ');
}

describe('what a script does about the failure of a command', () => {
  it.each([
    ['work', ''],
    ['work # || true', ''],
    ['work "2>/dev/null"', ''],
    ['work >/dev/null', ''],
    ['other || work', ''],
    ['other 2>/dev/null && work', ''],
    ['if other; then work; fi', ''],
    ['work; other; echo $?', ''],
    ['work 2>/dev/null', 'isIgnored'],
    // This is how a daemon is detached, and says nothing of its failure.
    ['work >/dev/null 2>&1', ''],
    ['work 2>&1 >/dev/null', ''],
    ['{ other; work; } &>/dev/null', 'isIgnored'],
    ['work && other', 'isTested'],
    ['if ! work; then other; fi', 'isTested'],
    ['if other; then :; elif work; then :; fi', 'isTested'],
    ['work\nif [ $? -ne 0 ]; then other; fi', 'isTested'],
    ['x=$(work); status=$?', 'isTested'],
    ['work || exit 0', 'isTested'],
    ['{ work; other; } || exit 1', 'isTested'],
    ['work && other || :', 'isTested isIgnored'],
    ['other || true && work && more', 'isTested'],
    ['work || { echo failed; exit 1; }', 'isTested isFatal'],
    ['sudo work || die "failed"', 'isTested isFatal'],
    ['until work; do sleep 1; done', 'isTested isPolled'],
    ['for i in 1 2; do work && break; done', 'isTested isPolled'],
    ['for i in 1 2; do work && other; done', 'isTested'],
    ['while other; do work; break; done', ''],
  ])('%j: %s', (text, expected) => {
    expect(handlingOfWork(text)).toBe(expected);
  });
});
