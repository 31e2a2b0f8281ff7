import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const ownedBy = (group: string): Example =>
  postInstall('mkdir -p /share/Notes/db', `chown admin:${group} /share/Notes/db`, 'chmod 766 /share/Notes/db');

export const groupName: Rule = {
  id: 'permissions/group-name',
  severity: 'warning',
  summary: 'A script names the group "administrator", which a NAS does not have.',
  why: 'The guide spells the group so, but on a NAS it is "administrators". chown fails on a group that does not exist, and then changes nothing.',
  authority: PUBLIC_PACKAGES,
  examples: { wrong: ownedBy('administrator'), right: ownedBy('administrators') },
  *check(pkg): Iterable<Fault> {
    for (const { group, spec } of effectsOf(pkg, 'attributes')) {
      if (group !== 'administrator') continue;
      yield {
        at: spec.at,
        problem:
          'A NAS has no group "administrator", though the guide spells it so. This command fails and leaves the owner as it was.',
        advice: 'Write "administrators" for "administrator".',
      };
    }
  },
};
