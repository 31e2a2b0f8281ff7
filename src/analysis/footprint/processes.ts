// The programs that may stay: those that go into the background, and those of its own that a start runs.
import { fact, type Package } from '../../package/package';
import { listeners, ownCommands } from '../programs';
import { hasTrait } from '../shell/commands/table';
import { ofType, type Command, type EffectOf } from '../shell/effects';
import { callChain } from '../shell/queries';
import { hookEffects, opaqueCommands, programName } from './facts';
import type { Evidence } from './item';
import { isServiceScript } from './system';

const daemonsOf = fact((pkg): Command[] => {
  const own = new Set<Command>(ownCommands(pkg));
  const opaque = new Set(opaqueCommands(pkg).map(({ program }) => program));
  const stays = (command: EffectOf<'command'>): boolean => {
    const isProgram = opaque.has(command.program) && !isServiceScript(command);
    if (command.isBackground) return isProgram || own.has(command);
    return isProgram && (hasTrait(command.name, 'daemonizes') || (own.has(command) && command.run.action === 'start'));
  };
  return ofType(hookEffects(pkg), 'command').filter(stays);
});

const daemonWords = fact((pkg) => new Set(daemonsOf(pkg).map(({ program }) => program)));

/** A script that launches a program as the same user stands for it. */
export function processOf(pkg: Package, command: Command): Evidence {
  const { user } = command;
  const first =
    callChain(command).find((outer) => daemonWords(pkg).has(outer.program) && outer.user === user) ?? command;
  return { kind: 'process', what: `${programName(pkg, first)} as ${user}`, at: first.program.at };
}

export function* processes(pkg: Package): Generator<Evidence> {
  for (const command of daemonsOf(pkg)) yield processOf(pkg, command);
  for (const { port, protocol, arg, command } of listeners(pkg))
    if (command.run.hook) yield { kind: 'port', what: `${port}/${protocol}`, detail: 'given to a program', at: arg.at };
}
