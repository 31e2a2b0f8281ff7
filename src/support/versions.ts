/** Orders dotted versions by their numbers; a missing part counts as 0. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (parseInt(left[index] ?? '') || 0) - (parseInt(right[index] ?? '') || 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

const PART = /([^a-z\d]*)([a-z\d]+)/g;
const NUMBERED = /^([a-z]*)(\d+)/;
const COMMIT = /^g?(?=.*[a-f])[\da-f]{7,}$/;

const partsOf = (version: string): RegExpExecArray[] => [
  ...version
    .toLowerCase()
    .replace(/^\s*v(?=\d)/, '')
    .matchAll(PART),
];

/**
 * Whether `version` comes before `other` by any usual scheme: where they first differ, both have a number in the same
 * role, and its own is the smaller. A missing number after a dot counts as 0. Any other part that only one has, a word
 * and a commit's hash decide nothing.
 */
export function isClearlyLower(version: string, other: string): boolean {
  const [parts, otherParts] = [partsOf(version), partsOf(other)];
  for (const [index, [, divider, part = '']] of parts.entries()) {
    const [, otherDivider, otherPart = ''] = otherParts[index] ?? [];
    if (divider !== otherDivider) return false;
    if (part === otherPart) continue;
    const [mine, theirs] = [part, otherPart].map((text) => (COMMIT.test(text) ? null : NUMBERED.exec(text)));
    if (!mine || !theirs || mine[1] !== theirs[1]) return false;
    const difference = Number(mine[2]) - Number(theirs[2]);
    if (difference !== 0) return difference < 0;
    if (part !== mine[0] || otherPart !== theirs[0]) return false;
  }
  return (
    parts.length > 0 &&
    /^(\.0+)*\.0*[1-9]\d*\b/.test(
      otherParts
        .slice(parts.length)
        .map(([text]) => text)
        .join(''),
    )
  );
}
