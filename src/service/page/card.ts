// The card that says what a package is and how it fared.
import { byteSize, count } from '../../support/wording';
import type { Details, ReportedPackage } from '../report';
import { button, element, type Child } from './dom';
import { lossesView } from './losses';
import { toneOf, verdictLine, VERDICTS, type Tone } from './verdict';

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

const MEANINGS: Readonly<Record<Tone, string>> = {
  error: 'Each error stops it from installing, running or passing review.',
  warning: 'Each breaks a review guideline or is likely a bug.',
  good: 'The notices are only advice.',
};

function verdictOf(reported: ReportedPackage, { origin }: Details): HTMLElement {
  const tone = toneOf(reported);
  const meaning = reported.findings.length === 0 ? 'No findings.' : MEANINGS[tone];
  return verdictLine(
    tone,
    VERDICTS[tone],
    ` ${meaning}`,
    origin === 'config' && ' Only the rules for config.json ran.',
  );
}

export function titleOf({ details, path }: ReportedPackage): string {
  return [details?.name, details?.package].find(Boolean) ?? (path === '.' ? 'Unnamed package' : path);
}

export function card(
  reported: ReportedPackage,
  details: Details,
  isFolder: boolean,
  download: () => void,
): HTMLElement {
  const [{ path }, title] = [reported, titleOf(reported)];
  const place = path !== '.' && path !== details.package && path !== title && path;
  const subtitle = [details.package, place].filter(Boolean).join(' · ');
  const header = element(
    'header',
    '',
    iconOf(details),
    element('div', '', element('h2', '', title), element('code', 'quiet', subtitle)),
    details.packable && button('Download .apk', 'primary', download),
  );
  const losses = isFolder && details.lost && lossesView(details.lost);
  return element('div', 'card', header, factsOf(details), verdictOf(reported, details), losses);
}
