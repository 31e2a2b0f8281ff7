// Collects, while one hook runs, its trace and each time that the sandbox is asked for what it does not have.
import type { EdgeEvent } from '../../package/rehearsal-record';
import { clip } from '../../support/wording';
import type { Nas } from '../nas/nas';
import { TraceBuffer, type Trace } from './trace';

const SAMPLE_MILLISECONDS = 20;
const NO_NETWORK = 'It uses the network, and the sandbox has none.';

export class EventLog {
  private readonly buffer = new TraceBuffer();
  private readonly timer = setInterval(() => this.sample(), SAMPLE_MILLISECONDS);
  private counters: { unrouted: number; refused: number };
  private entriesAtSample = 0;
  /** A name that was looked up, and not yet asked for anything. */
  private lastName?: string;
  private readonly noted = new Set<string>();

  constructor(private readonly nas: Nas) {
    // What came since the last hook is not this one's.
    nas.sandbox.takeOutput();
    this.counters = nas.sandbox.boot.proc.networkFailures();
    nas.sandbox.limitsMet();
    nas.onLookup = (name): void => void (this.lastName = name);
    nas.onRequest = ({ address, answer, reason }): void => {
      this.lastName = undefined;
      if (answer !== 'none') return;
      const why = reason ? `. ${reason}` : ', and the sandbox has no network.';
      this.note({
        kind: 'network',
        reason: `It asks for ${clip(address, 200)}${why}`,
        what: reason ? undefined : address,
      });
    };
    nas.docker?.onEdge((reason) => this.note({ kind: 'docker', reason: `${reason.replace(/\.$/, '')}.` }));
  }

  /** The client waits for its answer while this runs, so the event follows its command in the trace. */
  private note(event: Omit<EdgeEvent, 'position'>): void {
    this.buffer.add(this.nas.sandbox.takeOutput());
    const key = `${this.buffer.entries} ${event.reason}`;
    if (!this.noted.has(key)) this.buffer.addEvent(event);
    this.noted.add(key);
  }

  /** The kernel only counts these, so any command since the last look may have met them. */
  private sample(): void {
    const { sandbox } = this.nas;
    this.buffer.add(sandbox.takeOutput());
    if (sandbox.boot.hasEnded) return;
    const [before, entries] = [this.counters, this.buffer.entries];
    this.counters = sandbox.boot.proc.networkFailures();
    const limits = sandbox.limitsMet();
    this.buffer.add(sandbox.takeOutput());
    const among = this.buffer.entries - this.entriesAtSample + 1;
    if (this.counters.unrouted > before.unrouted) this.note({ kind: 'network', reason: NO_NETWORK, among });
    if (this.counters.refused > before.refused) {
      const name = this.lastName;
      this.lastName = undefined;
      if (name)
        this.note({ kind: 'network', reason: `It connects to ${clip(name)}, and the sandbox has no network.`, among });
      else this.note({ kind: 'refused', reason: 'It calls a service that the sandbox does not run.', among });
    }
    for (const reason of limits) this.note({ kind: 'limit', reason, among });
    this.entriesAtSample = entries;
  }

  /** Call it once, also where the hook was cut short. */
  close(id: number): Trace {
    clearInterval(this.timer);
    this.sample();
    this.nas.onRequest = this.nas.onLookup = undefined;
    this.nas.docker?.onEdge(undefined);
    for (const reason of this.nas.docker?.takeEdges() ?? [])
      this.note({ kind: 'docker', reason: `${reason}.`, among: this.buffer.entries });
    return this.buffer.parse(id);
  }
}
