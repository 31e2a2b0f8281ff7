// Answers that come from what the sandbox only imitates. No list of these can be whole, so it is the package's own that are listed.
import { STANDARD_FOLDERS } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import { isWithin, nameOf } from '../../support/paths';
import { clip } from '../../support/wording';
import { homeOf } from '../home';
import { fileIn } from '../rehearsed/files';
import { dockerCallOf } from '../shell/commands/docker';
import { hasTrait } from '../shell/commands/table';
import { lack, type Lack } from './causes';
import { changesSomething, isOutputUsed, type TracedCommand } from './commands';
import type { StepFacts } from './facts';
import { STANDARD_DEVICE, whyAbsent } from './missing-paths';
import { pathsNamedBy } from './names';

/** The fields of "docker inspect" that the script's own docker commands decide. */
const OWN_FIELDS = /\.(I[dD]|Name|Mounts|HostConfig|Config\.Image|NetworkSettings|State\.(Running|Status|Paused))\b/;

function ofDocker(one: TracedCommand): Lack | undefined {
  const call = dockerCallOf(one.command);
  if (!call || one.status || !isOutputUsed(one)) return undefined;
  const format = one.command.args.find(({ value }) => value.includes('{{'))?.value ?? '';
  const isOwn =
    call.verb === 'inspect' ? OWN_FIELDS.test(format) : call.object !== 'system' && !/^(pull|history)$/.test(call.verb);
  return isOwn
    ? undefined
    : lack(`It uses what docker ${call.verb} prints, and the rehearsal has no real Engine or image.`);
}

/** A file, a folder's list or an account of the NAS, unless the package has changed it or asks about itself. */
function ofNas({ pkg, step }: StepFacts, one: TracedCommand): Lack | undefined {
  const { name, args } = one.command;
  const home = homeOf(pkg);
  const reads = hasTrait(name, 'filter') || /^(find|dd|cmp|diff|getent|confutil)$/.test(name);
  if (!reads || hasTrait(name, 'edits-words') || (changesSomething(one) && !isOutputUsed(one))) return undefined;
  const words = args.map(({ value }) => value).filter((word) => !/^[-/]/.test(word));
  if (words.some((word) => word.toLowerCase().includes(nameOf(home).toLowerCase()))) return undefined;
  const isOfNas = (path: string): boolean =>
    !isWithin(path, home) &&
    !STANDARD_DEVICE.test(path) &&
    fileIn(step.after, path)?.kind !== 'file' &&
    (path === '/' || STANDARD_FOLDERS.includes(path) || whyAbsent(pkg, step, `${path}/*`, true) !== undefined);
  const account = /^(id|getent)$/.test(name) && one.status !== 0 ? words.at(-1) : undefined;
  const what =
    pathsNamedBy({ ...one.command, path: undefined })
      .map(canonicalPath)
      .find(isOfNas) ?? account;
  return what === undefined ? undefined : lack(`It asks about ${clip(what)}, which may be different on a NAS.`);
}

export const imitationLack = (facts: StepFacts, one: TracedCommand): Lack | undefined =>
  ofDocker(one) ?? ofNas(facts, one);
