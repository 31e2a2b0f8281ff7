import { EventEmitter, once } from 'node:events';
import { Refusal } from './refusal';

/** Counts uploads from their first byte to the end of their answer, which bounds the disk and the queue alike. */
export class Admission {
  private readonly events = new EventEmitter();
  private underWay = 0;
  private isClosed = false;

  constructor(private readonly places: number) {}

  refuseIfClosed(): void {
    if (this.isClosed) throw new Refusal(503, 'The service is stopping. Try again in a moment.');
  }

  /** Returns the function that gives the place back. */
  enter(): () => void {
    this.refuseIfClosed();
    if (this.underWay >= this.places) throw new Refusal(503, 'The service is busy. Try again in a moment.');
    this.underWay++;
    return () => {
      if (--this.underWay === 0) this.events.emit('empty');
    };
  }

  /** Admits no more, and waits for those under way. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.underWay > 0) await once(this.events, 'empty');
  }
}
