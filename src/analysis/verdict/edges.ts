// The edges that a command meets with no event: what it asks for or needs is not there, or the kernel refuses it.
import { ADM_COMMANDS } from '../../adm/commands';
import { isNasDaemon } from '../../adm/daemons';
import { SHARES_DIR } from '../../adm/folders';
import { PORT_USES } from '../../adm/ports';
import { canonicalPath } from '../../adm/spelling';
import { ADM_VARIABLES, COMMON_VARIABLES } from '../../adm/variables';
import { isWithin, nameOf } from '../../support/paths';
import { clip, quote } from '../../support/wording';
import { generalText } from '../config/document';
import { registeredShares } from '../config/values';
import { fileKindsOf } from '../file-kinds';
import { homeOf } from '../home';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import { effectsOf } from '../shell/life-cycle';
import { lack, weakly, type Lack } from './causes';
import type { TracedCommand } from './commands';
import { isOwnPort, portsNamedBy } from './events';
import type { StepFacts } from './facts';
import { imitationLack } from './imitations';
import { pathsMissedIn, programMissedIn, USAGE_ERROR, withoutPlace } from './last-words';
import { commandNames, shippedNames, whyAbsent, whyNoProgram } from './missing-paths';
import { pathsNamedBy, soughtBy } from './names';

/** The package's processor, where the sandbox has another. */
function foreignProcessor({ pkg, processor }: StepFacts): string | undefined {
  const architecture = generalText(pkg, 'architecture') ?? 'any';
  if (architecture !== 'any') return architecture === processor ? undefined : architecture;
  const processors = fileKindsOf(pkg.tree).programs.map(({ elf }) => elf.processor);
  return processors.includes(processor) ? undefined : processors[0];
}

const otherProcessor = (facts: StepFacts): Lack =>
  lack(
    `It is for ${foreignProcessor(facts) ?? 'another processor'}, and this machine is ${facts.processor}.`,
    'processor',
  );

const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [
    /operation not permitted|read-only file system|are you root|no such device|\/(proc|sys|dev)\/.*permission denied/i,
    'It needs a right over the kernel or a device, which the sandbox does not give',
  ],
  [
    /error while loading shared libraries|cannot open shared object|dlopen\(\) failed|GLIBC\w*_[\d.]+' not found|No module named|Can't locate \S+ in @INC/,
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
    /cannot assign requested address|address family not supported|\bno \w* ?(network )?interfaces?\b/i,
    'It needs a network, and the sandbox has none',
  ],
  [/can't fork|cannot allocate memory|no space left on device|out of memory/i, 'It met a limit of the sandbox'],
];

/** A build's ip may lack options, and its xz may only unpack. Both then print their usage alone. */
const LESSER_BUILD =
  /: (unrecognized:|invalid date|bad -o argument)|applet not found|Math support is not compiled in|^Usage: (ip |\w+ -d )/;
const CRASHES = [132, 134, 135, 139];

/** The edge that one line of a failed command's last words shows. `cwd` is where its relative paths start. */
export function lackIn(facts: StepFacts, line: string, cwd: string): Lack | undefined {
  const { pkg, step } = facts;
  if (
    /\x7fELF|Exec format error/i.test(line) ||
    (foreignProcessor(facts) && /line 1: .*(syntax error|not found)/.test(line))
  )
    return otherProcessor(facts);
  const absolute = (path: string): string => (path.startsWith('/') ? path : `${cwd}/${path.replace(/^\.\//, '')}`);
  const program = programMissedIn(line);
  if (program)
    return whyNoProgram(pkg, step, program.includes('/') ? absolute(program) : program, facts.locator.functions.keys());
  const [, refusal] = REFUSALS.find(([pattern]) => pattern.test(line)) ?? [];
  const speaker = /^([\w.-]+): /.exec(line)?.[1] ?? '';
  // The sandbox's root may change any file and signal any process, so another account was refused, as on a NAS.
  const isOfAccount = /not permitted/i.test(line) && (hasTrait(speaker, 'takes-files') || /\bkill\b/.test(line));
  if (refusal && !isOfAccount) return lack(`${refusal}: ${quote(withoutPlace(line))}.`);
  const isLent = ADM_COMMANDS.some(({ name, kind, folder }) => name === speaker && kind === 'unknown' && folder);
  if ((LESSER_BUILD.test(line) || USAGE_ERROR.test(line)) && !isLent && !hasTrait(speaker, 'opaque', 'docker'))
    return lack(`The sandbox's BusyBox refuses it, and that of a NAS may not: ${quote(line)}.`);
  const account =
    /(?:unknown|invalid) (?:user\/group|user|group|login):? '?([\w.:-]+)|user '?([\w.-]+)'? does not exist/
      .exec(line)
      ?.slice(1)
      .find(Boolean);
  const isOwnAccount = (name: string): boolean =>
    name.toLowerCase().includes(nameOf(homeOf(pkg)).toLowerCase()) ||
    effectsOf(pkg, 'account').some((change) => change.name === name.split(':')[0]);
  if (account)
    return isOwnAccount(account) ? undefined : lack(`It needs the account ${account}, which a NAS may have.`);
  const unset = /(\w+): parameter not set/.exec(line)?.[1];
  if (unset)
    return COMMON_VARIABLES.test(unset) ? lack(`It needs $${unset}, which ADM may set.`) : variableLack(facts, unset);
  return pathsMissedIn(line)
    .map((path) => whyAbsent(pkg, step, absolute(path)))
    .find(Boolean);
}

/** Why a variable that the script has not set may have another value on a NAS. */
export function variableLack(facts: StepFacts, name: string): Lack | undefined {
  const variables = facts.step.run?.variables ?? {};
  if (name === 'AS_NAS_ARCH') return foreignProcessor(facts) ? otherProcessor(facts) : undefined;
  const differs =
    /^AS_NAS_(MODEL|KERNEL|FIRMWARE)$/.test(name) || (ADM_VARIABLES.includes(name) && !(name in variables));
  const found = { ...lack(`It reads $${name}, which may have another value on a NAS.`), isAnswer: true };
  // At boot none of them may be set, which is tried the other way.
  if (!('APKG_PKG_DIR' in variables)) return undefined;
  return differs ? found : name.startsWith('AS_NAS_') && name in variables ? weakly(found) : undefined;
}

/** Where the command could not run, or crashed. */
export function programLack(facts: StepFacts, { command, status, isOpaque }: TracedCommand): Lack | undefined {
  const { pkg, step } = facts;
  const program = command.path ?? command.name;
  const own = isWithin(canonicalPath(program), homeOf(pkg))
    ? canonicalPath(program).slice(homeOf(pkg).length + 1)
    : undefined;
  const elf = fileKindsOf(pkg.tree).programs.find(({ file }) => file.path === own)?.elf;
  if (elf && elf.processor !== facts.processor && foreignProcessor(facts)) return otherProcessor(facts);
  if (own === undefined && !shippedNames(pkg).has(command.name) && CRASHES.includes(status ?? 0))
    return lack(`This machine's ${clip(command.name)} crashed.`);
  const mayBeOnOwnPath = command.path === undefined && shippedNames(pkg).has(command.name);
  const wasNotRun =
    status === 127 || (status === undefined && !mayBeOnOwnPath) || (command.wrappers.length > 0 && !mayBeOnOwnPath);
  return (isOpaque || status === 127) && wasNotRun && facts.isAbsent(program)
    ? whyNoProgram(pkg, step, program, facts.locator.functions.keys())
    : undefined;
}

export const machineLack = (what: string): Lack =>
  lack(`It uses ${clip(what)}, and this machine's kernel, hardware and network are not a NAS's.`);

/** Why a pattern may match more on a NAS. */
export function patternLack({ pkg, step }: StepFacts, pattern: string): Lack | undefined {
  const found = pattern.startsWith('/') && !pattern.includes('$') ? whyAbsent(pkg, step, pattern, true) : undefined;
  return found && { ...found, isAnswer: true };
}

/** Files that the kernel or ADM fills, and the key of nas.conf that names the model. Accounts and processes are imitated. */
const DESCRIBES_THE_MACHINE =
  /^(\/proc\/(?!\d|\W|self\/(?!mount)|net\/(tcp|udp)|sys\/kernel\/random)|\/sys\/|\/etc\/(mtab|fstab|hostname|resolv\.conf|os-release)$|Model$)/;

/** A NAS runs many processes and serves many ports, and the sandbox none. `feeders` feed the command. */
function neighbourLack(
  { pkg, step }: StepFacts,
  { command }: TracedCommand,
  feeders: readonly string[],
): Lack | undefined {
  const isAmong = (trait: 'finds-processes' | 'finds-ports'): boolean =>
    [command.name, ...feeders].some((name) => hasTrait(name, trait));
  const port = portsNamedBy(command).find(
    (one) => !isOwnPort(pkg, one) && PORT_USES.some(({ ports }) => ports.includes(one)),
  );
  if (isAmong('finds-ports') && port)
    return lack(`It looks for port ${port}, which a NAS may serve and the sandbox does not.`);
  const hasContainer = step.after.docker.containers.length > 0;
  if (hasContainer && isAmong('finds-ports') && step.action !== 'stop')
    return lack('It looks for the port of a container, and the rehearsal runs no image.');
  if (!isAmong('finds-processes')) return undefined;
  const isOwn = (name: string): boolean =>
    commandNames(pkg).has(name) || shippedNames(pkg).has(name) || name === nameOf(homeOf(pkg));
  // A stop that misses its app's name must not be excused.
  const name = command.args
    .map(({ value }) => nameOf(value.replace(/[[\]^$]|^\/|\/$/g, '')))
    .find(
      (one) =>
        !isOwn(one) &&
        (isNasDaemon(one) || (!step.action && command.name !== 'ps' && /^(?!grep$)[a-z][\w.-]+$/i.test(one))),
    );
  return name
    ? lack(`It looks for the process ${clip(name)}, which a NAS may run and the sandbox does not.`)
    : undefined;
}

/** Where a NAS would give the command another answer. */
export function answerLack(facts: StepFacts, one: TracedCommand, feeders: readonly string[]): Lack | undefined {
  const { pkg, step } = facts;
  const { command, status } = one;
  const { name, args } = command;
  // "uname -m" is as on a NAS with this processor.
  const isSameOnNas = /^(uname|arch)$/.test(name) && !args.some(({ value }) => /^-\w*[rva]/.test(value));
  if (isSameOnNas && foreignProcessor(facts)) return otherProcessor(facts);
  const informant =
    hasTrait(name, 'machine') && !isSameOnNas
      ? name
      : args.find(({ value }) => DESCRIBES_THE_MACHINE.test(value))?.value;
  if (informant && !hasTrait(name, 'prints')) return machineLack(informant);
  const sought = soughtBy(command);
  if (sought !== undefined) {
    const isMissing = facts.isAbsent(sought) && !facts.locator.functions.has(sought) && status !== 0;
    return isMissing && whyNoProgram(pkg, step, sought)
      ? lack(`It looks for ${clip(sought)}, which the sandbox has not.`)
      : undefined;
  }
  const paths = pathsNamedBy(command);
  const isEarly = step.journey === 'install' && step.hook === 'pre-install.sh' && (status !== 0 || isProbe(command));
  const share = registeredShares(pkg).find(
    (own) => isEarly && paths.some((path) => canonicalPath(path) === `${SHARES_DIR}/${own}`),
  );
  if (share) return lack(`It uses the shared folder ${clip(share)}, which ADM makes later than the sandbox does.`);
  const isAsked = isProbe(command) || hasTrait(name, 'filter');
  const needed = isAsked || (status !== 0 && one.output === '' && !one.isOpaque && !hasTrait(name, 'docker'));
  const written = new Set(
    one.actions.flatMap((action) => (action.type === 'create' || action.type === 'remove' ? action.path : [])),
  );
  const absent = needed ? paths.filter((path) => facts.isAbsent(path) && !written.has(path)) : [];
  return (
    absent.map((path) => whyAbsent(pkg, step, path, isAsked)).find(Boolean) ??
    neighbourLack(facts, one, feeders) ??
    weakly(imitationLack(facts, one))
  );
}
