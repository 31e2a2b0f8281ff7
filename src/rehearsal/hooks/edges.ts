// Tells where a step met the edge of the sandbox: something that a NAS has, or may have, and the sandbox has not.
import { appBringing } from '../../adm/apps';
import { PATH_FOLDERS } from '../../adm/commands';
import { SHARES_DIR } from '../../adm/folders';
import { COMMON_VARIABLES } from '../../adm/variables';
import { generalText } from '../../analysis/config/document';
import { fileKindsOf } from '../../analysis/file-kinds';
import { homeOf } from '../../analysis/home';
import { canonicalPath, usualPath } from '../../analysis/rehearsed/spelling';
import { scriptOf } from '../../analysis/shell/script';
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import type { Cue } from '../../package/rehearsal-record';
import { isWithin, nameOf } from '../../support/paths';
import { clip, list } from '../../support/wording';
import { otherApps } from '../nas/commands';
import type { Nas } from '../nas/nas';
import { hostProcessor } from '../nas/variables';
import { neighbourSought } from './neighbours';
import { lacksItsHome, unbuilt, whyAbsent } from './territory';
import type { Traced } from './trace';

/** A doubt makes its step inconclusive. An excuse does so only where something then goes wrong. */
export interface Edge {
  readonly weight: 'doubt' | 'excuse';
  readonly reason: string;
}

export interface Setting {
  readonly nas: Nas;
  readonly pkg: Package;
  readonly cue: Cue;
}

export const doubt = (reason: string): Edge => ({ weight: 'doubt', reason });
export const excuse = (reason: string): Edge => ({ weight: 'excuse', reason });

const foreignProcessor = fact((pkg): string | undefined => {
  const architecture = generalText(pkg, 'architecture') ?? 'any';
  if (architecture !== 'any') return architecture === hostProcessor() ? undefined : architecture;
  const processors = fileKindsOf(pkg.tree).programs.map(({ elf }) => elf.processor);
  return processors.includes(hostProcessor()) ? undefined : processors[0];
});

const otherProcessor = (pkg: Package): string =>
  `It has programs for ${foreignProcessor(pkg) ?? 'another processor'}, which this ${hostProcessor()} machine cannot run.`;

/** What holds of a package before any hook has run. */
export function standingEdges(pkg: Package): Edge[] {
  const apps = otherApps(pkg);
  const hasForeignPrograms = foreignProcessor(pkg) && fileKindsOf(pkg.tree).programs.length > 0;
  return [
    ...(hasForeignPrograms ? [excuse(otherProcessor(pkg))] : []),
    ...(apps.length > 0
      ? [excuse(`It depends on ${clip(list(apps, 'and'))}, which the sandbox has not installed.`)]
      : []),
  ];
}

/** What the stand-ins have written, a line each. */
export function notedEdges(notes: string): Edge[] {
  return [...notes.matchAll(/^(doubt|excuse) (.+)$/gm)].map(([, weight, reason = '']) =>
    (weight === 'doubt' ? doubt : excuse)(clip(reason, 300)),
  );
}

function missingProgram({ nas, pkg, cue }: Setting, program: string): Edge | undefined {
  // Such a name is a slip, and no command.
  if (!/^[\w./@+$-]+$/.test(program) || lacksItsHome(pkg, cue, program)) return undefined;
  const [path, home] = [usualPath(program), homeOf(pkg)];
  if (program.startsWith('/') && nas.files.has(path))
    return doubt(`${clip(program)} needs a loader or interpreter that the sandbox has not.`);
  if (isWithin(path, home)) return pkg.origin === 'apk' ? undefined : doubt(unbuilt(path.slice(home.length + 1)));
  const app = appBringing(nameOf(program));
  return doubt(
    `It runs ${clip(program)}, which ${app ? `comes from the app ${app.package}` : 'a NAS may have and the sandbox has not'}.`,
  );
}

const LIMITS_OF_THE_SANDBOX: readonly (readonly [RegExp, string])[] = [
  [
    /operation not permitted|read-only file system|are you root|no such device|\/(proc|sys|dev)\/.*permission denied/i,
    'It needs a right over the kernel or a device, which the sandbox does not give',
  ],
  [
    /error while loading shared libraries|GLIBC\w*_[\d.]+' not found|No module named|Can't locate \S+ in @INC/,
    'It needs a library that a NAS may have',
  ],
  [
    /^(ImportError|AttributeError: module)\b|externally.managed|ensurepip/,
    "This machine's Python is not that of a NAS",
  ],
  [
    /(chown|chgrp|owner|set\w*[ug]id|setgroups)\b.*(invalid argument|errno 22)/i,
    'It needs an id above 65535, which the sandbox has not',
  ],
  [
    /(unrecognized|invalid) option|: (unrecognized:|invalid date|bad -o argument)|applet not found/,
    "This machine's BusyBox may be built with less than a NAS's",
  ],
  [
    /network is unreachable|cannot assign requested address|address family not supported|\bno \w* ?(network )?interfaces?\b/i,
    'It needs a network, and the sandbox has none',
  ],
  [/can't fork|cannot allocate memory|no space left on device|out of memory/i, 'It met a limit of the sandbox'],
];

const NOT_FOUND =
  /(?:^|: )(\S+): (?:command )?not found$|(?:can't execute|failed to run command) '([^']+)': No such file|^env: '?([^\s']+)'?: No such file/;
const ABSENT = /no such file|nonexistent directory|can't (open|cd|change dir)|not found|does not exist/i;

/** The edge that one line of output shows. */
export function edgeIn(setting: Setting, row: string): Edge | undefined {
  const { nas, pkg, cue } = setting;
  if (
    /\x7fELF|Exec format error/.test(row) ||
    (foreignProcessor(pkg) && /line 1: .*(syntax error|not found)/.test(row))
  ) {
    return doubt(otherProcessor(pkg));
  }
  const program = NOT_FOUND.exec(row)?.slice(1).find(Boolean);
  if (program && /line \d+: |^\S*(sh|env|nohup|start-stop-daemon|change-user): /.test(row))
    return missingProgram(setting, program);
  const [, limit] = LIMITS_OF_THE_SANDBOX.find(([pattern]) => pattern.test(row)) ?? [];
  if (limit) return doubt(`${limit}: ${clip(row.trim())}`);
  const account = /unknown (?:user\/group|user|group|login) '?([\w.:-]+)/.exec(row)?.[1];
  if (account && !account.toLowerCase().includes(nameOf(homeOf(pkg)).toLowerCase())) {
    return excuse(`It needs the account ${account}, which a NAS may have.`);
  }
  const unset = /(\w+): parameter not set/.exec(row)?.[1];
  if (unset && cue.journey !== 'reboot' && (/^(APKG|AS_NAS)_/.test(unset) || COMMON_VARIABLES.test(unset))) {
    return excuse(`It needs $${unset}, which ADM may set.`);
  }
  if (!ABSENT.test(row) || /^(rm|rmdir|unlink): /.test(row)) return undefined;
  const paths = row.replace(/^\/\S+: (\S+: )?line \d+: /, '').match(/(?<![\w.])\/[^\s'":,]+/g) ?? [];
  const reason = paths
    .filter((path) => !nas.files.has(path))
    .map((path) => whyAbsent(nas, pkg, cue, path))
    .find(Boolean);
  return reason === undefined ? undefined : excuse(reason);
}

/** Their answers describe this machine. */
const ASKS_ABOUT_THE_MACHINE =
  /^(ifconfig|ip|route|mount|mountpoint|df|free|lsmod|modprobe|insmod|sysctl|ping6?|nproc)$/;
const DESCRIBES_THE_MACHINE = /^(\/proc\/(cpuinfo|meminfo|version|mounts)|Model)$/;
const MACHINE_VARIABLE = /\$\{?(AS_NAS_(?:ARCH|MODEL|KERNEL|FIRMWARE))\b/;
const NEEDS_NO_FILE = /^(rm|rmdir|unlink|echo|printf|logger|export|local|docker.*|grep|sed|awk|pkill|pgrep)$/;

const isShare = (path: string, name: string): boolean =>
  canonicalPath(path.replace(/\/$/, '')) === `${SHARES_DIR}/${name}`;

function edgeOfCommand(setting: Setting, { words: [program = '', ...args], status }: Traced): Edge | undefined {
  const { nas, pkg, cue } = setting;
  const name = nameOf(program);
  const isThere = (command: string): boolean =>
    command.includes('/')
      ? nas.files.has(command)
      : PATH_FOLDERS.some((folder) => nas.files.has(`${folder}/${command}`));
  if (name.includes('=')) return undefined;
  const asks =
    ASKS_ABOUT_THE_MACHINE.test(name) ||
    (/^(uname|arch)$/.test(name) && (foreignProcessor(pkg) !== undefined || /^-\w*[rva]/.test(args[0] ?? '')));
  const informant = asks ? name : args.find((arg) => DESCRIBES_THE_MACHINE.test(arg));
  if (informant) return excuse(`It learns about the machine from ${clip(informant)}, and a NAS answers otherwise.`);
  if (/^pip[\d.]*$/.test(name) || (name.startsWith('python') && args.some((arg) => /^(pip|venv)$/.test(arg))))
    return excuse("It installs Python's modules, and this machine's Python is not that of a NAS.");
  const isEarly = cue.journey === 'install' && cue.hook === 'pre-install.sh';
  const share = nas.ownShares.find((one) => isEarly && args.some((arg) => isShare(arg, one)));
  if (share) return excuse(`It uses the shared folder ${clip(share)}, which ADM makes later than the sandbox does.`);
  const sought = /^(which|type|hash)$/.test(name) || (name === 'command' && args[0] === '-v') ? args.at(-1) : undefined;
  if (sought && !isThere(sought)) return excuse(`It looks for ${clip(sought)}, which the sandbox has not.`);
  // With its errors discarded, a missing command leaves only its status.
  const missing = status === 127 && !isThere(program) ? missingProgram(setting, program) : undefined;
  if (missing) return excuse(missing.reason);
  if (NEEDS_NO_FILE.test(name) && !status) return undefined;
  const absent = args.filter(
    (arg) =>
      /^\/[^\s*:]+$/.test(arg) &&
      !/^(rm|\/dev\/(null|std|u?random|zero))/.test(name === 'rm' ? name : arg) &&
      !nas.files.has(arg),
  );
  const reason = absent.map((path) => whyAbsent(nas, pkg, cue, path)).find(Boolean);
  return reason === undefined ? undefined : excuse(reason);
}

/** The trace holds values and not their names, so the scripts that ran are searched. */
function machineVariableEdges({ tree }: Package, trace: readonly Traced[]): Edge[] {
  return [...new Set(trace.map(({ file }) => file))].flatMap((file) => {
    const entry = tree.file(file);
    const name = entry && MACHINE_VARIABLE.exec(scriptOf(tree, entry).source.text)?.[1];
    return name ? [excuse(`It reads $${name}, which may have another value on a NAS.`)] : [];
  });
}

/** `said` is all that the step printed or logged. */
export function edgesShown(setting: Setting, said: string, trace: readonly Traced[]): Edge[] {
  const rows = [...new Set(said.split('\n'))].map((row) => row.slice(0, 1000));
  const neighbour = neighbourSought(setting.pkg, setting.cue, trace);
  return [
    ...(neighbour ? [excuse(neighbour)] : []),
    ...rows.flatMap((row) => edgeIn(setting, row) ?? []),
    ...trace.flatMap((command) => edgeOfCommand(setting, command) ?? []),
    ...machineVariableEdges(setting.pkg, trace),
  ];
}
