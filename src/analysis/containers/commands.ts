// The docker and docker-compose commands that scripts run.
import { fact } from '../../package/package';
import { dockerCallOf, type DockerCall } from '../shell/commands/docker';
import type { EffectOf } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';

export type DockerCommand = DockerCall & { readonly effect: EffectOf<'command'> };

export const dockerCommands = fact((pkg): DockerCommand[] =>
  effectsOf(pkg, 'command').flatMap((effect) => {
    const call = dockerCallOf(effect);
    return call ? { ...call, effect } : [];
  }),
);
