// A rule's examples as a reader sees them, with the output that the wrong one really gives.
import { RULES } from '../../../rules';
import { RULE_IDS } from '../../../rules/ids';
import { lintBuilds } from '../../lint/engine';
import { examplePackage } from '../../lint/example';
import type { Example, Rule } from '../../lint/rule';
import { findingText } from '../text';

export interface Listing {
  readonly title: string;
  /** Absent where the title says it all. */
  readonly text?: string;
}

export interface Explanation {
  readonly wrong: readonly Listing[];
  readonly right: readonly Listing[];
  readonly output: string;
  readonly isFixable: boolean;
}

function listingsOf({ config, files = {}, caption }: Example): Listing[] {
  const changes = config && JSON.stringify(config).replaceAll(':null', ':(left out)');
  const removed = Object.keys(files).filter((path) => files[path] === null);
  const listings = Object.entries(files).flatMap(([path, content]): Listing[] => {
    if (typeof content === 'string')
      return [{ title: path, text: content.replaceAll('\r', '').replace('\ufeff', '').trimEnd() }];
    if (content && 'link' in content) return [{ title: `${path} is a soft link to ${content.link}` }];
    return content && !caption ? [{ title: `${path} is there` }] : [];
  });
  return [
    ...(changes
      ? [{ title: 'In CONTROL/config.json', text: changes.replaceAll('":', '": ').replace(/,(?=["\d])/g, ', ') }]
      : []),
    ...listings,
    ...(removed.length > 0 && listings.length === 0 ? [{ title: `No ${removed.join(', ')}` }] : []),
    ...(caption ? [{ title: caption.replace(/\.$/, '') }] : []),
  ];
}

export async function explain({ id, examples }: Rule): Promise<Explanation> {
  const findings = (await lintBuilds([examplePackage(examples.wrong, RULE_IDS)], RULES)).findings.filter(
    ({ rule }) => rule === id,
  );
  return {
    wrong: listingsOf(examples.wrong),
    right: listingsOf(examples.right),
    output: findings.map((finding) => findingText(finding)).join('\n\n'),
    isFixable: findings.some(({ fix }) => fix),
  };
}

/** The facts that head a rule's page, as label and value. */
export function factsOf(
  { severity, authority, installerErrors }: Rule,
  { isFixable }: Explanation,
): [string, string][] {
  const facts: [string, string | undefined][] = [
    ['Default level', severity],
    ['Authority', authority],
    ['Installer error', installerErrors?.join(', ')],
    ['Fixable', isFixable ? 'by lint --fix, where there is one right answer' : undefined],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}
