import { inConfig } from '../../src/analysis/config/document';
import { allowsAdmBefore, serviceNodes } from '../../src/analysis/config/values';
import type { Fault, Rule } from '../../src/lint/rule';
import { LATER_GUIDE } from '../data/authorities';

export const deprecatedService: Rule = {
  id: 'config/deprecated-service',
  severity: 'warning',
  summary: 'The package asks for the mysql service, which is deprecated.',
  why: 'On ADM 4 the database is the app mariadb. For a package that also allows an older ADM this is a notice.',
  authority: LATER_GUIDE,
  needs: 'config',
  examples: {
    wrong: { config: { register: { prerequisites: { 'enable-service': ['mysql'] } } } },
    right: { config: { general: { depends: ['mariadb'] } } },
  },
  *check(pkg): Iterable<Fault> {
    const node = [...serviceNodes(pkg, 'enable-service'), ...serviceNodes(pkg, 'restart-service')].find(
      ({ scalar }) => scalar === 'mysql',
    );
    if (!node) return;
    yield {
      at: inConfig(pkg, node),
      severity: allowsAdmBefore(pkg, '4') ? 'notice' : 'warning',
      problem: 'The mysql service is deprecated: on ADM 4 the database is an app, which this does not install.',
      advice: 'Remove it here, and list "mariadb" in general.depends.',
    };
  },
};
