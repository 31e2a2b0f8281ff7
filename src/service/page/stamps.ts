// The version and the processor to build for, where config.json does not settle them.
import { ARCHITECTURES } from '../../adm/processors';
import type { ReportedPackage } from '../report';
import { byId, element } from './dom';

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

export function onStampChange(act: () => void): void {
  panel.addEventListener('change', act);
}

export function offerStamps(packages: readonly ReportedPackage[]): void {
  panel.open ||= packages.some(({ findings }) => findings.some(({ rule }) => ASKING_RULES.includes(rule)));
}
