// Which of this machine's ids the sandbox's users and groups have.
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { isRoot, tool } from './host';
import { launch } from './launch';

/** Root has no range in /etc/subuid as a rule, so its sandbox gets ids from a range that systems leave unused. */
export const FIRST_UNUSED_ID = 0x70000000;
const IDS = 65536;

/** The widest range that `file` gives one of these owners, as its first id and its size. */
export function rangeIn(text: string, owners: readonly string[]): [first: number, size: number] | undefined {
  const ranges = [...text.matchAll(/^([^:\n]+):(\d+):(\d+)\s*$/gm)]
    .filter(([, owner = '']) => owners.includes(owner))
    .map(([, , first, size]): [number, number] => [Number(first), Number(size)]);
  return ranges.sort((a, b) => b[1] - a[1])[0];
}

/** Not by "unshare --map-auto", which Ubuntu 22.04 lacks. */
async function mapOwnIds(pid: string, kind: 'uid' | 'gid'): Promise<void> {
  const user = userInfo();
  const file = `/etc/sub${kind}`;
  const [first, size] = rangeIn(readFileSync(file, 'utf8'), [user.username, `${user.uid}`]) ?? [];
  if (first === undefined || size === undefined) throw new Error(`${file} has no line for ${user.username}`);
  const own = kind === 'uid' ? process.getuid?.() : process.getgid?.();
  const mapper = launch([tool(`new${kind}map`), pid, ...[0, own, 1, 1, first, Math.min(size, IDS - 1)].map(String)]);
  const errors = await mapper.ended;
  if (mapper.child.exitCode !== 0) throw new Error(errors);
}

/** `pid` is alone in a new user namespace. */
export async function mapIds(pid: string): Promise<void> {
  for (const kind of ['uid', 'gid'] as const) {
    if (isRoot()) writeFileSync(`/proc/${pid}/${kind}_map`, `0 ${FIRST_UNUSED_ID} ${IDS}\n`);
    else await mapOwnIds(pid, kind);
  }
}
