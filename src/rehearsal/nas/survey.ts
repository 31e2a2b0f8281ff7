// Finds out, by trying, what this machine's programs can do in the sandbox. It is done once.
import { systemProgram } from '../sandbox/host';
import { BUSYBOX } from '../sandbox/kit';
import type { Fixture, Sandbox } from '../sandbox/sandbox';
import { ACCOUNT_FILES, GROUP_FILE, PASSWD_FILE } from './accounts';
import { accountTool } from './stand-ins/accounts';
import { APPLET_TRIALS } from './stand-ins/applets';

export interface Survey {
  /** By name, a script for each applet that does not do as ADM's does. */
  readonly wrappers: Readonly<Record<string, string>>;
  readonly hasSu: boolean;
  readonly hasUseradd: boolean;
}

let known: Survey | undefined;

async function survey(sandbox: Sandbox): Promise<Survey> {
  const lend = (name: string): string => sandbox.lend(systemProgram(name) ?? '/bin/false');
  const root = new Map<string, Fixture>([
    ...Object.entries(ACCOUNT_FILES).map(([path, text]): [string, Fixture] => [path, { text }]),
    ['/etc/passwd', { link: PASSWD_FILE }],
    ['/etc/group', { link: GROUP_FILE }],
    ['/bin/sh', { link: BUSYBOX }],
    ['/bin/su', { link: lend('su') }],
    ['/bin/useradd', { text: accountTool('useradd', lend('useradd')), mode: 0o755 }],
    ['/tmp', {}],
  ]);
  const [su, useradd, ...replies] = await sandbox.tryOut(root, [
    '/bin/su admin -c :',
    '/bin/useradd -r trial && id trial',
    ...APPLET_TRIALS.map(({ trial }) => trial),
  ]);
  const wrappers = APPLET_TRIALS.flatMap(({ name, wrapperFor }, index): [string, string][] => {
    const reply = replies[index];
    const wrapper = reply && wrapperFor(reply);
    return wrapper ? [[name, wrapper]] : [];
  });
  return { wrappers: Object.fromEntries(wrappers), hasSu: su?.status === 0, hasUseradd: useradd?.status === 0 };
}

/** Throws a UserError where the sandbox cannot do what a hook needs. */
export async function surveyOf(sandbox: Sandbox): Promise<Survey> {
  return (known ??= await survey(sandbox));
}
