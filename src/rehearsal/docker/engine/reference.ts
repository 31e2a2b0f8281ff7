// Names of images.
import { limitName, Refusal } from '../refusals';

const REFERENCE =
  /^(?<repository>(?:[a-zA-Z\d.-]+(?::\d+)?\/)?[a-z\d][a-z\d._/-]*)(?<tag>:\w[\w.-]{0,127})?(?<digest>@\w+:[a-f\d]{32,})?$/;

/** The one spelling that Docker lists: "docker.io/library/nginx" is "nginx:latest". */
export function familiarName(reference: string): string {
  limitName(reference);
  const { repository, tag = ':latest', digest } = REFERENCE.exec(reference)?.groups ?? {};
  if (repository === undefined) throw new Refusal(400, 'invalid reference format');
  return repository.replace(/^(index\.)?docker\.io\//, '').replace(/^library\/(?=[^/]+$)/, '') + (digest ?? tag);
}

/** Joins the two parameters in which a pull or a tag names an image. */
export function withTag(repository: string, tag: string): string {
  if (tag === '') return repository;
  return `${repositoryOf(repository)}${tag.includes(':') ? '@' : ':'}${tag}`;
}

export function repositoryOf(name: string): string {
  return name.replace(/@.*/s, '').replace(/:[^/:]*$/, '');
}

export function isDigest(name: string): boolean {
  return name.includes('@');
}
