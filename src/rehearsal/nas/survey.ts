// Finds out, by trying, what this machine's programs can do in the sandbox. It is done once.
import { groupBy } from '../../support/collections';
import { isWithinAny } from '../../support/paths';
import { SYSTEM_FOLDERS, systemProgram } from '../sandbox/host';
import { BUSYBOX, HOST } from '../sandbox/kit';
import type { Fixture, Sandbox } from '../sandbox/sandbox';
import { ACCOUNT_FILES, GROUP_FILE, PASSWD_FILE } from './accounts';
import { accountTool } from './stand-ins/accounts';
import { APPLET_TRIALS, wrapper } from './stand-ins/applets';

export interface Survey {
  /** By name, a script for each applet that does not do as ADM's does. */
  readonly wrappers: Readonly<Record<string, string>>;
  readonly hasSu: boolean;
  readonly hasUseradd: boolean;
}

let known: Survey | undefined;

/** Only from the folders that every sandbox shows, since the survey outlasts this one. */
function lend(name: string): string | undefined {
  const path = systemProgram(name);
  return path !== undefined && isWithinAny(path, SYSTEM_FOLDERS) ? HOST + path : undefined;
}

async function survey(sandbox: Sandbox): Promise<Survey> {
  const root = new Map<string, Fixture>([
    ...Object.entries(ACCOUNT_FILES).map(([path, text]): [string, Fixture] => [path, { text }]),
    ['/etc/passwd', { link: PASSWD_FILE }],
    ['/etc/group', { link: GROUP_FILE }],
    ['/bin/sh', { link: BUSYBOX }],
    ['/bin/su', { link: lend('su') ?? '/none' }],
    ['/bin/useradd', { text: accountTool('useradd', lend('useradd') ?? '/none'), mode: 0o755 }],
    ['/tmp', {}],
  ]);
  const [su, useradd, ...replies] = await sandbox.tryOut(root, [
    '/bin/su admin -c :',
    '/bin/useradd -r trial && id trial',
    ...APPLET_TRIALS.map(({ trial }) => trial),
  ]);
  const cures = APPLET_TRIALS.flatMap(({ name, cureFor }, index) => {
    const reply = replies[index];
    const cure = reply && cureFor(reply, lend);
    return cure ? { name, cure } : [];
  });
  const wrappers = Array.from(
    groupBy(cures, ({ name }) => name),
    ([name, own]): [string, string] => [
      name,
      wrapper(
        name,
        own.map(({ cure }) => cure),
      ),
    ],
  );
  return { wrappers: Object.fromEntries(wrappers), hasSu: su?.status === 0, hasUseradd: useradd?.status === 0 };
}

/** Throws a UserError where the sandbox cannot do what a hook needs. */
export async function surveyOf(sandbox: Sandbox): Promise<Survey> {
  return (known ??= await survey(sandbox));
}
