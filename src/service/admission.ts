import { EventEmitter, once } from 'node:events';
import { Refusal } from './refusal';

const stopping = (): Refusal => new Refusal(503, 'The service is stopping. Try again in a moment.');

/** Counts uploads from their first byte to the end of their answer, which bounds the disk and the queue alike. */
export class Admission {
  private readonly events = new EventEmitter();
  private readonly underWay = new Set<(refusal: Refusal) => void>();
  private isClosed = false;

  constructor(private readonly places: number) {}

  refuseIfClosed(): void {
    if (this.isClosed) throw stopping();
  }

  /** `onRefused` is called if the service cannot wait for the upload. Returns the function that gives the place back. */
  enter(onRefused: (refusal: Refusal) => void): () => void {
    this.refuseIfClosed();
    if (this.underWay.size >= this.places) throw new Refusal(503, 'The service is busy. Try again in a moment.');
    this.underWay.add(onRefused);
    return () => {
      this.underWay.delete(onRefused);
      if (this.underWay.size === 0) this.events.emit('empty');
    };
  }

  /** Admits no more, and waits for those under way. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.underWay.size > 0) await once(this.events, 'empty');
  }

  refuseTheRest(): void {
    for (const refuse of this.underWay) refuse(stopping());
  }
}
