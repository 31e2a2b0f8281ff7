// The version and the processor to build for, where config.json does not settle them.
import { ARCHITECTURES } from '../../adm/processors';
import { list } from '../../support/wording';
import type { ReportedPackage } from '../report';
import { button, byId, element, type Child } from './dom';
import type { Source } from './sources';

/** Their findings are often mended by a stamp. */
const ASKING_RULES = ['config/placeholder', 'settings/map'];

const panel = byId('stamps', HTMLDetailsElement);
const architecture = byId('architecture', HTMLSelectElement);
const version = byId('app-version', HTMLInputElement);

architecture.append(...ARCHITECTURES.map((name) => element('option', '', name)));

export function stamps(): Record<string, string> {
  const given = [architecture, version].filter(({ value }) => value.trim() !== '');
  return Object.fromEntries(given.map(({ id, value }) => [id, value.trim()]));
}

/**
 * A press on a button takes the focus from the field, which is the change. To redraw the page then
 * would take the button away before the click is complete, so `act` waits for that.
 */
export function onStampChange(buttons: HTMLElement, act: () => void): void {
  let pressed = Promise.resolve();
  buttons.addEventListener('mousedown', (event) => {
    if (event.button !== 0) return;
    pressed = new Promise((resolve) => {
      for (const end of ['mouseup', 'dragend']) addEventListener(end, () => setTimeout(resolve), { once: true });
    });
  });
  panel.addEventListener('change', () => void pressed.then(act));
}

function reset(): void {
  architecture.value = version.value = '';
  panel.dispatchEvent(new Event('change'));
}

/** The values outlast an upload, and their panel may be closed, so each card says that they apply. */
export function stampsView({ stamps: given = {} }: Source): Child {
  const set = Object.entries(given).map(([id, value]) => `${id === version.id ? 'version' : 'processor'} ${value}`);
  if (set.length === 0) return undefined;
  const words = `Set on this page, in place of what config.json says: ${list(set, 'and')}. `;
  return element('p', 'stamped notice', words, button('Reset', 'link', reset));
}

export function offerStamps(packages: readonly ReportedPackage[]): void {
  panel.open ||= packages.some(({ findings }) => findings.some(({ rule }) => ASKING_RULES.includes(rule)));
}
