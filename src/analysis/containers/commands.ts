// The docker and docker-compose commands that scripts run.
import { fact } from '../../package/fact';
import { Options } from '../shell/commands/options';
import type { Arg, EffectOf } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';

export interface DockerCommand {
  readonly effect: EffectOf<'command'>;
  readonly tool: 'docker' | 'compose';
  /** Such as "run" or "up". */
  readonly verb: string;
  /** The options before the verb, such as Compose's -f. */
  readonly general: Options;
  /** The verb's own options. For "run" they end at the image. */
  readonly options: Options;
}

const DOCKER_VALUED = '-H -c -l --host --context --config --log-level';
const COMPOSE_VALUED = '-f -p --file --project-name --project-directory --env-file --profile --ansi --progress';
const UP_VALUED = '-t --timeout --pull --scale --wait-timeout --exit-code-from --attach --no-attach';
/** Every other option of `docker run` takes a value. */
const RUN_SWITCHES =
  /^(-[ditPq]|--(detach|interactive|tty|rm|init|privileged|publish-all|read-only|no-healthcheck|oom-kill-disable|sig-proxy|quiet|disable-content-trust|use-api-socket|help|no-deps|service-ports|build)|-T)$/;

function dockerCommand(effect: EffectOf<'command'>): DockerCommand[] {
  if (!['docker', 'docker-compose'].includes(effect.name)) return [];
  let tool: DockerCommand['tool'] = effect.name === 'docker' ? 'docker' : 'compose';
  let general = new Options(effect.args, tool === 'docker' ? DOCKER_VALUED : COMPOSE_VALUED, true);
  const group = general.operands[0]?.value;
  if (tool === 'docker' && group === 'stack' && ['deploy', 'up'].includes(general.operands[1]?.value ?? '')) {
    // A stack is a Compose file that is started in the background.
    const options = new Options(general.operands.slice(2), '-c --compose-file');
    const flag = (value: string): Arg => ({ value, at: effect.program.at });
    const files = options.all('-c', '--compose-file').flatMap((file) => [flag('-f'), file]);
    return [
      { effect, tool: 'compose', verb: 'up', general: new Options(files, '-f'), options: new Options([flag('-d')]) },
    ];
  }
  if (tool === 'docker' && ['compose', 'container', 'service'].includes(group ?? '')) {
    if (group === 'compose') tool = 'compose';
    general = new Options(general.operands.slice(1), COMPOSE_VALUED, true);
  }
  const [{ value: verb } = { value: '' }, ...args] = general.operands;
  const takesRunOptions = verb === 'run' || (tool === 'docker' && ['create', 'update'].includes(verb));
  const options = takesRunOptions
    ? new Options(args, (name) => !RUN_SWITCHES.test(name), true)
    : new Options(args, tool === 'compose' ? UP_VALUED : '');
  return [{ effect, tool, verb, general, options }];
}

export const dockerCommands = fact((pkg): DockerCommand[] => effectsOf(pkg, 'command').flatMap(dockerCommand));
