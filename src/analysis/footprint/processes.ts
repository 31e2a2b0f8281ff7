// The programs that may stay: those that go into the background, and those of its own that a start runs.
import type { Package } from '../../package/package';
import { listeners, ownCommands } from '../programs';
import { hasTrait } from '../shell/commands/table';
import type { Command, EffectOf } from '../shell/effects';
import { callChain } from '../shell/queries';
import { hookEffects, ofType, opaqueCommands, programName } from './facts';
import type { Evidence } from './item';
import { isServiceScript } from './system';

export function* processes(pkg: Package): Generator<Evidence> {
  const own = new Set<Command>(ownCommands(pkg));
  const opaque = new Set(opaqueCommands(pkg).map(({ program }) => program));
  const stays = (command: EffectOf<'command'>): boolean => {
    const isProgram = opaque.has(command.program) && !isServiceScript(command);
    if (command.isBackground) return isProgram || own.has(command);
    return isProgram && (hasTrait(command.name, 'daemonizes') || (own.has(command) && command.run.action === 'start'));
  };
  const daemons = ofType(hookEffects(pkg), 'command').filter(stays);
  const programs = new Set(daemons.map(({ program }) => program));
  for (const command of daemons) {
    const { user, program } = command;
    const hasLauncher = callChain(command).some((outer) => programs.has(outer.program) && outer.user === user);
    if (!hasLauncher) yield { kind: 'process', what: `${programName(pkg, command)} as ${user}`, at: program.at };
  }
  for (const { port, protocol, arg, command } of listeners(pkg))
    if (command.run.hook) yield { kind: 'port', what: `${port}/${protocol}`, detail: 'given to a program', at: arg.at };
}
