// The verdict on a step that is no hook of the main journeys: a click, the author's scripts, the start after a power cut.
import type { Place } from '../../package/place';
import type { EdgeEvent, Step, StepName } from '../../package/rehearsal-record';
import type { Edge } from './causes';
import { lackOf } from './events';

export interface Verdict extends Omit<Step, keyof StepName> {
  /** What makes it inconclusive. */
  readonly edge?: Edge;
  /** Where it has failed. */
  readonly at?: Place;
}

export const edgeOfEvent = (event: EdgeEvent, at: Place): Edge => ({ type: 'edge', at, ...lackOf(event) });
