// The card that says what a package is and how it fared.
import { byteSize, count } from '../../support/wording';
import type { Details, ReportedPackage } from '../report';
import { button, element, type Child } from './dom';
import { footprintView } from './footprint';
import { lossesView } from './losses';
import type { Source } from './sources';
import { stampsView } from './stamps';
import { verdictLine, type JudgedPackage } from './verdict';

function iconOf({ icon }: Details): Child {
  if (icon === undefined) return undefined;
  const image = element('img', 'icon');
  image.alt = '';
  image.addEventListener('error', () => image.remove());
  image.src = icon;
  return image;
}

function factsOf(details: Details): HTMLElement {
  const { origin, unread, version, architecture, firmware, ports, hooks, depends, files, bytes } = details;
  const hasFiles = origin !== 'config';
  const none = !unread && 'none';
  const facts = {
    Version: version,
    Processor: architecture,
    ADM: firmware && `${firmware} or later`,
    'Declared ports': ports.join(', ') || none,
    'Depends on': depends.join(', '),
    Contents: hasFiles && `${count(files, 'file')}, ${byteSize(bytes)}`,
    'Hooks, which run as root': hasFiles && (hooks.join(', ') || none),
  };
  const rows = Object.entries(facts).map(
    ([term, value]) => value && element('div', '', element('dt', '', term), element('dd', '', value)),
  );
  return element('dl', '', ...rows);
}

function silencedText({ suppressed }: ReportedPackage, { silenced }: Details): Child {
  if (silenced?.length) return ` The package's own comments silence ${count(silenced.length, 'finding')}, shown below.`;
  return suppressed > 0 && !silenced && ` Not shown: comments or "ignore" silence ${count(suppressed, 'finding')}.`;
}

export function titleOf({ details, path }: ReportedPackage): string {
  return [details?.name, details?.package].find(Boolean) ?? (path === '.' ? 'Unnamed package' : path);
}

export function card(reported: JudgedPackage, details: Details, source: Source, download: () => void): HTMLElement {
  const [{ path, verdict }, title] = [reported, titleOf(reported)];
  const place = path !== '.' && path !== details.package && path !== title && path;
  const subtitle = [details.package, place].filter(Boolean).join(' · ');
  const header = element(
    'header',
    '',
    iconOf(details),
    element('div', '', element('h2', '', title), element('code', 'quiet', subtitle)),
    details.packable && button('Download .apk', verdict.isAgainstDownload ? '' : 'primary', download),
  );
  const scope = details.origin === 'config' && ' Only the rules for config.json ran.';
  return element(
    'div',
    'card',
    header,
    verdictLine(verdict.tone, verdict.words, ` ${verdict.meaning}`, scope, silencedText(reported, details)),
    source.folder && details.lost && lossesView(details.lost, source.folder === 'chosen'),
    details.origin !== 'apk' && stampsView(source),
    details.unread !== 'archive' && factsOf(details),
    footprintView(details),
  );
}
