import { configNode, inConfig } from '../../src/analysis/config/document';
import { appType } from '../../src/analysis/config/values';
import { homeOf } from '../../src/analysis/home';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../src/lint/rule';
import { isWithin } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { webApp } from '../data/sample-scripts';

export const missingWww: Rule = {
  id: 'layout/missing-www',
  severity: 'warning',
  summary: 'A web app has no www folder.',
  why: "ADM's web server serves an app of type webserver from its www folder. One that a hook creates is accepted.",
  authority: guide('2.4.1.1 and 3.1'),
  examples: { wrong: webApp('html'), right: webApp('www') },
  *check(pkg): Iterable<Fault> {
    const type = configNode(pkg, 'adm-desktop', 'app', 'type');
    if (!type || appType(pkg) !== 'webserver' || pkg.tree.childIgnoringCase('', 'www')) return;
    const www = `${homeOf(pkg)}/www`;
    const makers = effectsOf(pkg, 'create', 'link', 'edit').filter(({ run }) => run.journey === 'install');
    if (makers.some(({ type: kind, path }) => isWithin(path, www) || (kind === 'edit' && isWithin(www, path)))) return;
    yield {
      at: inConfig(pkg, type),
      problem: "This web app has no www folder, so ADM's web server has nothing to serve.",
      advice:
        'If your build adds it, run the build first. Otherwise put its pages in www beside CONTROL, or use the type "custom".',
    };
  },
};
