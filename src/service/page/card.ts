// The card that says what a package is and how it fared.
import { byteSize, count } from '../../support/wording';
import type { Details, ReportedPackage } from '../report';
import { button, element, type Child } from './dom';

function iconOf({ icon }: Details): Child {
  if (icon === undefined) return undefined;
  const image = element('img', 'icon');
  image.alt = '';
  image.addEventListener('error', () => image.remove());
  image.src = icon;
  return image;
}

function factsOf(details: Details): HTMLElement {
  const { origin, version, architecture, firmware, ports, hooks, depends, files, bytes } = details;
  const hasFiles = origin !== 'config';
  const facts = {
    Version: version,
    Processor: architecture,
    ADM: firmware && `${firmware} or later`,
    'Declared ports': ports.join(', ') || 'none',
    'Depends on': depends.join(', '),
    Contents: hasFiles && `${count(files, 'file')}, ${byteSize(bytes)}`,
    'Hooks, which run as root': hasFiles && (hooks.join(', ') || 'none'),
  };
  const rows = Object.entries(facts).map(
    ([term, value]) => value && element('div', '', element('dt', '', term), element('dd', '', value)),
  );
  return element('dl', '', ...rows);
}

function verdictOf({ findings }: ReportedPackage, { origin }: Details, isFolder: boolean): HTMLElement {
  const has = (level: string): boolean => findings.some(({ severity }) => severity === level);
  const [tone, verdict, meaning] = has('error')
    ? ['error', 'Fails.', 'Each error stops it from installing, running or passing review.']
    : has('warning')
      ? ['warning', 'Passes, with warnings.', 'Each breaks a review guideline or is likely a bug.']
      : ['good', 'Passes.', findings.length === 0 ? 'No findings.' : 'The notices are only advice.'];
  const caveat =
    origin === 'config'
      ? ' Only the rules for config.json ran.'
      : isFolder && ' A browser sends no modes, soft links or empty folders; to keep them, drop a .tar.gz.';
  return element('p', `verdict ${tone}`, element('strong', '', verdict), ` ${meaning}`, caveat);
}

export function card(
  reported: ReportedPackage,
  details: Details,
  isFolder: boolean,
  download: () => void,
): HTMLElement {
  const { path } = reported;
  const title = [details.name, details.package].find(Boolean) ?? (path === '.' ? 'Unnamed package' : path);
  const place = path !== '.' && path !== details.package && path !== title && path;
  const subtitle = [details.package, place].filter(Boolean).join(' · ');
  const header = element(
    'header',
    '',
    iconOf(details),
    element('div', '', element('h2', '', title), element('code', 'quiet', subtitle)),
    details.packable && button('Download .apk', 'primary', download),
  );
  return element('div', 'card', header, factsOf(details), verdictOf(reported, details, isFolder));
}
