/** Orders dotted versions by their numbers; a missing part counts as 0. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (parseInt(left[index] ?? '') || 0) - (parseInt(right[index] ?? '') || 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
