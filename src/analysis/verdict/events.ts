// Ties each event that the sandbox recorded to the commands that can have met it.
import type { Package } from '../../package/package';
import type { EdgeEvent, RecordedStep } from '../../package/rehearsal-record';
import { isTypoOf } from '../../support/typos';
import { appsBesideDocker, iconPorts, isRegistered, registeredPorts } from '../config/values';
import { runningContainers } from '../rehearsed/running';
import { hasTrait } from '../shell/commands/table';
import type { Command } from '../shell/effects';
import { lack, type Lack } from './causes';
import { isUnder, pipelineOf, type TracedCommand } from './commands';
import { downloads } from './names';

export const portsNamedBy = ({ args }: Command): number[] =>
  args.flatMap(({ value }) =>
    value.startsWith('-') ? [] : (value.match(/(?<![\w.])\d+(?![\w.])/g)?.map(Number) ?? []),
  );

export const isOwnPort = (pkg: Package, port: number): boolean =>
  isRegistered(pkg, port, 'tcp') ||
  isRegistered(pkg, port, 'udp') ||
  (port > 1024 && iconPorts(pkg).some((one) => one.port === port));

/** Whether the event is of the kind that this very program gives. */
export function isItsKind({ kind, what }: EdgeEvent, command: Command): boolean {
  const { name, wrappers } = command;
  if (kind === 'stand-in') return name === what || wrappers.includes(what ?? '');
  if (kind === 'docker') return hasTrait(name, 'docker');
  return kind !== 'limit' && (hasTrait(name, 'client') || downloads(command) || /^(ping6?|nslookup)$/.test(name));
}

function suspectsOf(event: EdgeEvent, commands: readonly TracedCommand[]): TracedCommand[] {
  const earlier = commands.filter(({ index }) => index < event.position);
  const from = event.position - (event.among ?? 1);
  // What runs in the background is traced at any time, so the last command in the foreground may be further back.
  const window = earlier
    .filter(({ index }) => index >= from)
    .concat(earlier.findLast(({ isBackground }) => !isBackground) ?? []);
  const parts = [...new Set(window.flatMap(({ site }) => pipelineOf(site)?.parts ?? []))];
  const running = earlier.filter(
    (one, at) =>
      one.isBackground ||
      window.includes(one) ||
      (at > earlier.length - 20 && parts.some((part) => isUnder(one, part))),
  );
  const mayHaveMetIt = ({ status }: TracedCommand): boolean => event.among === undefined || status !== 0;
  if (event.kind === 'limit')
    return commands.filter((one) => (running.includes(one) || one.index >= from) && mayHaveMetIt(one));
  const likely = running.filter((one) => isItsKind(event, one.command) && mayHaveMetIt(one));
  if (likely.length > 0) return likely;
  const opaque = running.filter(({ isOpaque }) => isOpaque);
  // A daemon that has put itself in the background was started by the last such command.
  return opaque.length > 0 ? opaque : earlier.filter(({ isOpaque }) => isOpaque).slice(-1);
}

export function eventsByCommand(
  pkg: Package,
  { run, after }: RecordedStep,
  commands: readonly TracedCommand[],
): Map<TracedCommand, EdgeEvent[]> {
  const met = new Map<TracedCommand, EdgeEvent[]>();
  const hasContainer = runningContainers(after).length > 0;
  const callsApp = ({ command }: TracedCommand): boolean =>
    portsNamedBy(command).some(
      (port) =>
        isOwnPort(pkg, port) ||
        (appsBesideDocker(pkg).length === 0 &&
          registeredPorts(pkg).some((own) => port > 9999 && isTypoOf(`${port}`, `${own.port}`))),
    );
  for (const event of run?.events ?? []) {
    const isContainers = event.kind === 'refused' && hasContainer;
    const named = isContainers
      ? { ...event, kind: 'docker' as const, reason: 'It calls its container, and the rehearsal runs no image.' }
      : event;
    for (const one of suspectsOf(event, commands)) {
      // The app's own port is for the package to open, and one slip from it is nobody's.
      if (event.kind === 'refused' && !hasContainer && !one.isOpaque && callsApp(one)) continue;
      const port =
        event.kind === 'refused' && !hasContainer && !one.isOpaque ? portsNamedBy(one.command).at(-1) : undefined;
      const exact = port
        ? { ...event, reason: `It calls a service on port ${port}, which the sandbox does not run.` }
        : named;
      met.set(one, [...(met.get(one) ?? []), exact]);
    }
  }
  return met;
}

export function lackOf({ kind, reason, what }: EdgeEvent): Lack {
  return kind === 'network'
    ? { reason, remedy: 'download', address: what }
    : lack(reason, kind === 'refused' ? 'other-app' : 'nas');
}
