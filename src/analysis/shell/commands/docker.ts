// Reads the arguments of docker and docker-compose.
import type { Arg, Command } from '../effects';
import { Options } from './options';
import { hasTrait } from './table';

export interface DockerCall {
  /** What it acts on: "container", "image", "network", "volume", "compose" for a whole project, and so on. */
  readonly object: string;
  /** Such as "run" or "up". Short forms are spelled out, so `docker rmi` is the "rm" of an "image". */
  readonly verb: string;
  /** The options before the verb, such as Compose's -f. */
  readonly general: Options;
  /** The verb's own options and operands. For "run" and "exec" the options end at the image or the container. */
  readonly options: Options;
}

const DOCKER_VALUED = '-H -c -l --host --context --config --log-level';
const COMPOSE_VALUED = '-f -p --file --project-name --project-directory --env-file --profile --ansi --progress';
const VERB_VALUED = `--driver --exit-code-from --filter --format --gateway --label --no-attach --opt --platform --pull --rmi --scale --signal --subnet --tail --time --timeout --wait-timeout -t`;
/** Every other option of `docker run` and `docker exec` takes a value. */
const RUN_SWITCHES =
  /^(-[ditPqT]|--(detach|interactive|tty|no-TTY|rm|init|privileged|publish-all|read-only|no-healthcheck|oom-kill-disable|sig-proxy|quiet|disable-content-trust|use-api-socket|help|no-deps|service-ports|build))$/;
const OBJECTS =
  /^(builder|buildx|compose|config|container|context|image|network|plugin|secret|service|stack|swarm|system|volume)$/;
const SYNONYMS: Readonly<Record<string, string>> = { images: 'ls', list: 'ls', remove: 'rm', rmi: 'rm' };

/** The object of a verb that stands alone. */
function impliedObject(verb: string): string {
  if (/^(build|history|images|import|load|pull|push|rmi|save|search|tag)$/.test(verb)) return 'image';
  return /^(events|info|login|logout|version|)$/.test(verb) ? 'system' : 'container';
}

/** Undefined for any other program. */
export function dockerCallOf({ name, args, program }: Command): DockerCall | undefined {
  if (!hasTrait(name, 'docker')) return undefined;
  let general = new Options(args, name === 'docker' ? DOCKER_VALUED : COMPOSE_VALUED, true);
  const first = general.operands[0]?.value ?? '';
  let object = name === 'docker' ? impliedObject(first) : 'compose';
  if (name === 'docker' && OBJECTS.test(first)) {
    // A swarm's service is made and changed as a container is.
    object = first === 'service' ? 'container' : first;
    general = new Options(general.operands.slice(1), COMPOSE_VALUED, true);
  }
  const [{ value: word } = { value: '' }, ...rest] = general.operands;
  const verb = Object.hasOwn(SYNONYMS, word) ? (SYNONYMS[word] ?? word) : word;
  if (object === 'stack' && /^(deploy|up)$/.test(verb)) {
    // A stack is a Compose file that is started in the background.
    const flag = (value: string): Arg => ({ value, at: program.at });
    const files = new Options(rest, '-c --compose-file').all('-c', '--compose-file');
    const flagged = files.flatMap((file) => [flag('-f'), file]);
    return { object: 'compose', verb: 'up', general: new Options(flagged, '-f'), options: new Options([flag('-d')]) };
  }
  const endsAtOperand = /^(run|exec)$/.test(verb) || (object === 'container' && /^(create|update)$/.test(verb));
  const valued = `${VERB_VALUED} ${object === 'compose' ? '--attach' : verb === 'create' ? '-d -o' : ''}`;
  const takesValue = endsAtOperand ? (option: string): boolean => !RUN_SWITCHES.test(option) : valued;
  return { object, verb, general, options: new Options(rest, takesValue, endsAtOperand) };
}

/** Whether it makes or starts something, so that its failure matters. */
export const makesSomething = ({ verb }: DockerCall): boolean =>
  /^(create|run|start|restart|up|pull|build|load)$/.test(verb);

/** Whether it makes a container from its own arguments. Compose's "create" takes them from a file. */
export const runsImage = ({ object, verb }: DockerCall): boolean =>
  verb === 'run' || (object === 'container' && verb === 'create');
