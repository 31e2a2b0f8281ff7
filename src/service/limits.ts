import { byteSize } from '../support/wording';
import { Refusal } from './refusal';

export interface ServiceLimits {
  readonly workers: number;
  /** Uploads that may be arriving, waiting or being answered, beyond one for each worker. */
  readonly queue: number;
  readonly uploadBytes: number;
  readonly unpackedBytes: number;
  /** For a worker's heap, and once more for its buffers. */
  readonly memoryBytes: number;
  readonly workSeconds: number;
  readonly uploadSeconds: number;
}

function pastLimit(what: string): Refusal {
  return new Refusal(413, `${what}. Run the asustor-apk command on it instead.`);
}

export function tooLarge({ uploadBytes }: ServiceLimits): Refusal {
  return pastLimit(`The upload is past this service's size limit of ${byteSize(uploadBytes)}`);
}

export function tooMuchMemory({ memoryBytes }: ServiceLimits): Refusal {
  return pastLimit(`The work on this upload went past this service's memory limit of ${byteSize(memoryBytes)}`);
}

export function tooMuchTime({ workSeconds }: ServiceLimits): Refusal {
  return pastLimit(`The work on this upload went past this service's time limit of ${workSeconds} s`);
}
