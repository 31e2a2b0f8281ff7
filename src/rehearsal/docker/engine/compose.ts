// What Compose's labels say of a container.
import { nameOf } from '../../../support/paths';
import { commandOf, type Container } from './container';
import { repositoryOf } from './reference';

type Labels = Container['labels'];

function label(labels: Labels, name: string): string | undefined {
  return labels[`com.docker.compose.${name}`];
}

export function projectOf({ labels }: Container): string | undefined {
  return label(labels, 'project');
}

/** The name that Compose gives where its file gives none: Compose 1 joins the parts with "_", later ones with "-". */
function defaultName(labels: Labels, joiner: '_' | '-'): string {
  return ['project', 'service', 'container-number'].map((part) => label(labels, part)).join(joiner);
}

/** A container is listed under the same name whichever Compose this machine lent. */
export function currentSpelling(name: string, labels: Labels): string {
  const isFromFirst = label(labels, 'version')?.startsWith('1.') === true;
  return isFromFirst && name === defaultName(labels, '_') ? defaultName(labels, '-') : name;
}

/** A NAS may have either Compose, so both spellings find it. */
export function isOldSpellingOf(name: string, container: Container): boolean {
  return name === defaultName(container.labels, '_') && container.name === defaultName(container.labels, '-');
}

/** Whether Compose starts `dependant` only once `container` has ended. */
export function awaitsEndOf(dependant: Container, container: Container): boolean {
  const condition = `,${label(container.labels, 'service') ?? ''}:service_completed_successfully`;
  const conditions = `,${label(dependant.labels, 'depends_on') ?? ''}`;
  return projectOf(dependant) === projectOf(container) && conditions.includes(condition);
}

/** A service whose command only sets options, or names the image's own program, as "redis-server" for redis. */
export function runsImagesServer(container: Container): boolean {
  const [program = ''] = commandOf(container);
  const image = nameOf(repositoryOf(container.request.at('Image').text));
  return projectOf(container) !== undefined && (program.startsWith('-') || nameOf(program).startsWith(image));
}
