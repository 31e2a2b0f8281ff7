import { isWebApp } from '../../src/analysis/config/icon';
import { furtherSteps } from '../../src/analysis/verdict/report-steps';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { HOME, served, upAndDown } from './samples';

const opening = (url: string, answer: number): Example => ({
  ...served(
    [`exec httpd -f -p 39876 -h ${HOME}/site`],
    { ...upAndDown(), 'install icon': { status: answer } },
    { 'site/index.html': 'Notes\n' },
  ),
  config: { 'adm-desktop': { app: { url } } },
});

export const iconPage: Rule = {
  id: 'rehearsal/icon-page',
  severity: 'warning',
  summary: 'A click on the desktop icon gives a 404, a 5xx, or meets the wrong protocol.',
  why: "The icon is the first thing that a user tries. A login page or a redirect is sound. The page of a webserver app is served with this machine's PHP, which is not that of a NAS, so a missing extension or database is not reported here. A container's page is not asked for, since no image is run.",
  authority: "Seen when the icon's address is asked for",
  needs: 'rehearsal',
  examples: { wrong: opening('/admin/start.html', 404), right: opening('/', 200) },
  *check(pkg): Iterable<Fault> {
    const failed = furtherSteps(pkg).filter(({ hook, outcome }) => hook === 'icon' && outcome === 'failed');
    const [first] = failed;
    if (!first?.at) return;
    const { at, reason = '', journey } = first;
    const mend = isWebApp(pkg)
      ? 'Let www have an index.html or an index.php that works. If a build adds files to it, rehearse what the build gives.'
      : 'Put the protocol, the port and the url of its first page in adm-desktop.app, or mend that page.';
    yield {
      at,
      journeys: failed.map((step) => step.journey),
      subject: { kind: 'icon' },
      problem: `${reason}${journey === 'install' ? '' : ` It worked before the ${journey}.`}`,
      advice: `${mend} To ask for it by hand, rehearse with --shell.`,
    };
  },
};
