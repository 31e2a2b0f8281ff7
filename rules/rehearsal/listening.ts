// The two rules on the ports that an app is seen to take.
import { isRegistered } from '../../src/analysis/config/values';
import { listenersOf } from '../../src/analysis/rehearsed/running';
import { placeOfCommand } from '../../src/analysis/rehearsed/steps';
import { freePort, usesFor } from '../../src/analysis/reserved-ports';
import { judgedSteps, type JudgedStep } from '../../src/analysis/verdict/judge';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import type { Listener } from '../../src/package/rehearsal-record';
import { distinctBy } from '../../src/support/collections';
import { guide } from '../data/authorities';
import { listening, SERVE_PAGE, served, upAndDown } from './samples';
import { someOf } from './wording';

/** Linux hands out the ports from here on to programs that ask for any. */
const FIRST_EPHEMERAL = 32768;

interface Seen extends Listener {
  readonly step: JudgedStep;
}

/** What listens is a fact even where an edge was met. */
const seenIn = (pkg: Package): Seen[] =>
  judgedSteps(pkg)
    .filter(({ isOtherVersion }) => !isOtherVersion)
    .flatMap((step) =>
      [...listenersOf(step.after), ...(step.run?.listened ?? [])].map((listener) => ({ ...listener, step })),
    );

const useOf = (pkg: Package, { port, protocol }: Listener): ReturnType<typeof usesFor>[number] | undefined =>
  usesFor(pkg).find((use) => use.ports.includes(port) && (use.protocol ?? protocol) === protocol);

function placeOfPort(pkg: Package, { port, step }: Seen): Place {
  const isNamed = (word: string): boolean => new RegExp(`(?<![\\w/])${port}(?![\\w/-])`).test(word);
  return placeOfCommand(
    pkg,
    step,
    step.commands.find(({ words }) => words.some(isNamed)),
  );
}

const alsoOn = (port: number, config?: Example['config']): Example => ({
  ...served(
    [
      'httpd -f -p "$(head -n 1 "$(dirname "$0")/../etc/admin")" -h /tmp &',
      `${SERVE_PAGE.replace('exec ', '')} &`,
      'trap "killall httpd" TERM',
      'wait',
    ],
    upAndDown(listening(39876, port)),
    { 'etc/admin': `${port}\n` },
  ),
  config,
});

const REGISTERED = alsoOn(28001, { register: { port: [39876, 28001] } });

export const listensOnReserved: Rule = {
  id: 'ports/observed-reserved',
  severity: 'error',
  summary: 'In a rehearsal, the app listens on a port that an ASUSTOR service or app holds.',
  why: 'Only one program can listen on a port. This rule sees the ports that programs open and that containers publish, wherever the number comes from. It uses the table and the levels of ports/reserved.',
  authority: guide('2.1, guideline 1'),
  needs: 'rehearsal',
  observes: 'ports/reserved',
  examples: { wrong: alsoOn(8001), right: REGISTERED },
  *check(pkg): Iterable<Fault> {
    const all = distinctBy(seenIn(pkg), ({ port, protocol }) => `${port} ${protocol}`);
    const held = new Set([...usesFor(pkg).flatMap(({ ports }) => ports), ...all.map(({ port }) => port)]);
    for (const seen of distinctBy(
      all.filter((one) => useOf(pkg, one)),
      ({ port }) => port,
    )) {
      const { port, protocol, step } = seen;
      const { owner = '', severity } = useOf(pkg, seen) ?? {};
      yield {
        at: placeOfPort(pkg, seen),
        // On a NAS, a setting that the sandbox lacks may choose another port.
        severity: step.lacksSettings ? 'notice' : severity,
        journeys: [step.journey],
        subject: { kind: 'port', port },
        problem: `The app listens on port ${port}${protocol === 'udp' ? ' (UDP)' : ''}, which belongs to ${owner}, so on a NAS the two collide.`,
        advice: `Let the program listen on a free port, such as ${freePort(port, held)}, in its own settings or flags. Then add that to register.port.`,
      };
    }
  },
};

export const listensOnUnregistered: Rule = {
  id: 'ports/observed-unregistered',
  severity: 'warning',
  summary: 'In a rehearsal, the app listens on a port that is not in register.port.',
  why: 'App Central can keep apps apart only by the ports that they register. A port on loopback alone is accepted, and so is one that the system picks anew at each start.',
  authority: guide('2.1 and 2.5'),
  installerErrors: [-318],
  needs: 'rehearsal',
  observes: 'ports/unregistered',
  examples: { wrong: alsoOn(28001), right: REGISTERED },
  *check(pkg): Iterable<Fault> {
    const open = seenIn(pkg).filter(
      (one) => !one.isLoopback && !isRegistered(pkg, one.port, one.protocol) && !useOf(pkg, one),
    );
    const afterBoot = new Set(
      open.filter(({ step }) => step.journey === 'reboot' && step.action === 'start').map(({ port }) => port),
    );
    const isChosen = ({ port, step }: Seen): boolean =>
      port < FIRST_EPHEMERAL || (step.journey === 'install' && afterBoot.has(port));
    const [first, ...others] = distinctBy(open.filter(isChosen), ({ port }) => port);
    if (!first) return;
    const entries = [first, ...others].map(({ port, protocol }) => (protocol === 'udp' ? `"U${port}"` : String(port)));
    yield {
      at: placeOfPort(pkg, first),
      journeys: [first.step.journey],
      subject: { kind: 'port', port: first.port },
      problem: `The app listens on ${others.length > 0 ? 'ports' : 'port'} ${someOf([first, ...others].map(({ port }) => String(port)))}, which the package does not register, so App Central cannot warn of a collision.`,
      advice: `Add ${entries.slice(0, 20).join(', ')} to register.port in config.json.`,
    };
  },
};
