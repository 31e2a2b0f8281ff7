import { printable } from '../../support/wording';

export type Child = Node | string | false | undefined;

/** The only way in which the page makes elements: a string always becomes text, with its control characters shown. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  for (const child of children) {
    if (child) made.append(typeof child === 'string' ? child.replace(/[^\t\n]+/g, printable) : child);
  }
  return made;
}

export function button(label: string, className: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', className, label);
  made.addEventListener('click', onClick);
  return made;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no #${id}.`);
}
