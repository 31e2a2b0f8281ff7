// What a rehearsal saw: the commands that ran, and how the NAS differed after each step.
import { SAMPLE_NAS } from '../../adm/identity';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { NasProcess, Snapshot } from '../../package/rehearsal-record';
import { groupBy } from '../../support/collections';
import { nameOf, PathSet } from '../../support/paths';
import { isRegistered } from '../config/values';
import { placeOfCronChange } from '../rehearsed/cron';
import { isSleep } from '../rehearsed/running';
import { inHook, placeOfCommand } from '../rehearsed/steps';
import { commandFrom } from '../shell/commands/actions';
import { dockerCallOf } from '../shell/commands/docker';
import { hasTrait } from '../shell/commands/table';
import { ofType } from '../shell/effects';
import { computed } from '../shell/values/document';
import { judgedSteps, type JudgedStep } from '../verdict/judge';
import { ofPublished, ofSetting } from './containers';
import { jobsIn, ownerOfTable } from './cron';
import { programName, type HookAction } from './facts';
import type { Evidence } from './item';
import { paths } from './paths';
import { processOf } from './processes';
import { untracedChanges } from './seen-files';
import { accounts, downloads, services } from './system';

/** From here on, the kernel gives ports to clients. */
const FIRST_CLIENT_PORT = 32768;

/** A download counts though it failed, since the sandbox has no network. */
function tracedActions({ commands, hook }: JudgedStep): HookAction[] {
  return commands.flatMap(({ command, actions, status }) =>
    (status ? ofType(actions, 'download') : [command, ...actions]).map((action) => ({ ...action, run: { hook } })),
  );
}

/** An address as a path, in which its spellings are one. */
const asPath = (address: string): string =>
  address
    .replace(/^(?:\w+:\/\/)?([^/]*?)(?::(?:80|443))?(?=\/|$)/, (_, host: string) => `/${host.toLowerCase()}`)
    .replace(/\/$/, '');

/** The addresses that any program asked for, but for those that a command names. A request that broke off has only a host. */
function requests(pkg: Package, step: JudgedStep, traced: readonly HookAction[]): HookAction[] {
  const named = ofType(traced, 'download');
  const addresses = new PathSet(named.map(({ what }) => asPath(what.value)));
  const repositories = new PathSet(named.flatMap(({ from, what }) => (from === 'git' ? asPath(what.value) : [])));
  return (step.run?.events ?? []).flatMap(({ kind, what: value, position }): HookAction[] => {
    if (
      kind !== 'network' ||
      value === undefined ||
      addresses.reaches(asPath(value)) ||
      repositories.covers(asPath(value))
    )
      return [];
    const at = placeOfCommand(
      pkg,
      step,
      step.commands.findLast(({ index }) => index < position),
    );
    return [{ type: 'download', from: 'url', what: { value, at }, run: step }];
  });
}

/** Each process that no other started, first in a list with all that descend from it. */
function families(processes: readonly NasProcess[]): [NasProcess, ...NasProcess[]][] {
  const roots = new Map<number, number>();
  const inOrder = processes.toSorted((a, b) => a.pid - b.pid);
  for (const { pid, parent } of inOrder) roots.set(pid, roots.get(parent) ?? pid);
  return [...groupBy(inOrder, ({ pid }) => roots.get(pid)).values()];
}

/** The record has no process's user, so that comes from the command that started it. */
function* daemons(pkg: Package, step: JudgedStep, before: Snapshot | undefined): Generator<Evidence> {
  const earlier = new Set(before?.processes.map(({ pid }) => pid));
  const starters = step.commands
    .flatMap(({ command, inner }) => [...ofType(inner, 'command'), command])
    .filter(({ name }) => name !== '' && hasTrait(name, 'opaque'));
  for (const family of families(step.after.processes.filter((one) => !isSleep(one)))) {
    if (earlier.has(family[0].pid)) continue;
    const names = new Set(family.flatMap(({ command }) => command.split(' ').map(nameOf)));
    const starter = starters.findLast((one) => {
      const name = nameOf(programName(pkg, one).replace(/.* /, ''));
      return names.has(name) && !hasTrait(name, 'shell');
    });
    const at = inHook(pkg, step.hook);
    yield starter
      ? processOf(pkg, starter)
      : { kind: 'process', what: programName(pkg, commandFrom(family[0].command.split(' '), at)), at };
  }
}

function* ports(pkg: Package, { run, after }: JudgedStep, at: Place): Generator<Evidence> {
  for (const { port, protocol, isLoopback } of [...(run?.listened ?? []), ...after.listeners]) {
    if (protocol === 'udp' && port >= FIRST_CLIENT_PORT && !isRegistered(pkg, port, protocol)) continue;
    yield {
      kind: 'port',
      what: `${port}/${protocol}`,
      detail: isLoopback ? 'listening to the NAS alone' : 'listening',
      at,
    };
  }
}

function* containers(pkg: Package, step: JudgedStep, before: Snapshot | undefined): Generator<Evidence> {
  const earlier = new Set([...(before?.docker.containers ?? []), ...(before?.docker.images ?? [])].map(({ id }) => id));
  const at = placeOfCommand(
    pkg,
    step,
    step.commands.findLast(({ command }) => /^(run|create|up|pull)$/.test(dockerCallOf(command)?.verb ?? '')),
  );
  for (const { names } of step.after.docker.images.filter(({ id }) => !earlier.has(id)))
    for (const what of names) yield { kind: 'image', what, at };
  for (const { image, privileges = [], mounts, ports: published } of step.after.docker.containers.filter(
    ({ id }) => !earlier.has(id),
  )) {
    yield { kind: 'image', what: image, at };
    for (const what of privileges) yield { kind: 'privilege', what, at };
    for (const { source, isReadOnly } of mounts.filter(({ kind }) => kind === 'bind'))
      yield ofSetting(pkg, { kind: 'mount', value: source, isReadOnly, at });
    for (const { port, protocol, address } of published)
      yield ofPublished({ first: port, last: port, protocol, isLoopback: /^(127\.|::1$)/.test(address), at });
  }
}

function* cronJobs(pkg: Package, step: JudgedStep, before: Snapshot | undefined): Generator<Evidence> {
  const tables = (snapshot?: Snapshot): [user: string, line: string][] =>
    (snapshot?.files ?? []).flatMap(({ path, text = '' }) => {
      const user = ownerOfTable(canonicalPath(path));
      return user === undefined || user.includes('.')
        ? []
        : text.split('\n').map((line): [string, string] => [user, line]);
    });
  const earlier = new Set([...tables(before), ['root', SAMPLE_NAS.cronLine]].map(String));
  const added = tables(step.after).filter((job) => !earlier.has(String(job)));
  const at = added.length > 0 ? placeOfCronChange(pkg, step) : undefined;
  for (const [user, line] of added) yield* jobsIn(at && computed(line, at), user);
}

/** Without what the version that the upgrade starts from did. */
export function seenEvidence(pkg: Package): Evidence[] {
  const steps = judgedSteps(pkg)
    .map((step, index, all) => ({ step, before: all[index - 1]?.after }))
    .filter(({ step }) => step.run && !step.isOtherVersion);
  const actions = steps.flatMap(({ step, before }) => {
    const traced = tracedActions(step);
    return [...traced, ...requests(pkg, step, traced), ...untracedChanges(pkg, step, before, traced)];
  });
  return [
    ...[accounts, paths, downloads, services].flatMap((part) => [...part(pkg, actions)]),
    ...steps.flatMap(({ step, before }) => [
      ...[daemons, containers, cronJobs].flatMap((part) => [...part(pkg, step, before)]),
      ...(step.action === 'start' ? ports(pkg, step, inHook(pkg, step.hook)) : []),
    ]),
  ].filter(({ kind }) => kind !== 'unknown');
}
