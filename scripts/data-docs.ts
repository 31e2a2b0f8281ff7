// The pages that show the tables in rules/data.
import { CONSTRUCTS, type Trouble } from '../src/adm/ash-constructs';
import { PORT_USES } from '../src/adm/ports';
import { paragraphs, plain, table } from './markdown';

export function portsPage(): string {
  const rows = PORT_USES.map(({ ports, protocol = 'tcp and udp', owner, evidence, severity }) => [
    ports.join(', '),
    protocol,
    owner,
    evidence,
    severity,
  ]);
  return paragraphs(
    '# Reserved ports',
    "[ports/reserved](rules/ports.md#portsreserved) judges by this table. **It may be incomplete:** ASUSTOR's own list of ports could not be consulted, and no row was checked on a NAS. [`reserved-ports`](settings.md#reserved-ports) adds to it.",
    table(['Ports', 'Protocol', 'Held by', 'Evidence', 'Level'], rows),
    [
      '- The evidence is "vendor" for ASUSTOR\'s own guides and packages, "community" for what users and app authors report, and "inferred" where ADM has a feature that usually takes that port.',
      "- An app's own port is no collision for that app. 8080 and 8443 are free.",
      '- In `register.port`, `"T3100"` claims TCP, `"U1900"` claims UDP, and a bare number claims both.',
      "- Of a container's `80:8080`, only the host's side, 80, can collide.",
    ].join('\n'),
  );
}

function constructs(...troubles: readonly Trouble[]): string {
  const chosen = CONSTRUCTS.filter(({ trouble }) => troubles.includes(trouble));
  return table(
    ['Construct', 'Example', 'Instead'],
    chosen.map(({ name, sample, advice }) => [plain(name), `\`${sample}\``, plain(advice)]),
  );
}

export function busyboxPage(): string {
  return paragraphs(
    '# The shell on a NAS',
    'Hooks run in BusyBox `ash`. There is no bash unless a package brings it or depends on it. ADM 2.5 and 2.6 have BusyBox 1.19.3, and ADM 4.0 to 4.2 have 1.31.1. The version in ADM 3 is not known, so it is taken for the older one.',
    "Most rows rest on trials on builds of those two versions, and the rest on a later one, which lacks them too. None was tried on a NAS. The tests check the failing constructs against Debian's BusyBox, less the three that it has since learned.",
    "These work in both: a simple `[[ ]]`, `==`, `source`, `local`, `let`, `${x/a/b}`, `${x:1:1}`, `$'…'`, `&>` and `set -o pipefail`.",
    '## Fails in both',
    'An error of [scripts/bashism](rules/scripts.md#scriptsbashism).',
    constructs('unreadable', 'fails'),
    '## Fails before ADM 4',
    'A warning of the same rule, where `firmware` is below 4.',
    constructs('new'),
    '## Runs, with another result',
    'A warning of [scripts/wrong-result](rules/scripts.md#scriptswrong-result).',
    constructs('wrong'),
  );
}
