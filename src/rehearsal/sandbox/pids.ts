// Keeps a boot's processes from getting the numbers of an earlier boot's, which a pid file on a volume may still hold.
import { DISK } from './disk';
import { launch } from './launch';
import type { Sandbox } from './sandbox';

/** For the processes that start between the question and the end of the boot. */
const SPARE = 100;

/** A number past all that this boot has given out. */
export async function lastPid({ boot }: Sandbox): Promise<number> {
  return (Number((await boot.side.run("ash -c 'echo $$'")).text) || 0) + SPARE;
}

/** Call it before any of a package's code runs in this boot. */
export async function skipPids(sandbox: Sandbox, last: number): Promise<void> {
  const { disk, boot } = sandbox;
  const tell = [`${DISK}/kit/busybox`, 'ash', '-c', `echo ${last} >/proc/sys/kernel/ns_last_pid`];
  await launch([...disk.entry, `--pid=/proc/${boot.proc.initPid}/ns/pid`, ...tell]).ended;
  // A kernel that cannot be told has the numbers used up instead.
  await boot.side.run(`n=0; while : & wait $!; [ $! -gt $n ] && [ $! -lt ${last} ]; do n=$!; done`);
}
