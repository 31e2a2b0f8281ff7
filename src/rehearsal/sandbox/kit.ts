// The folder that we fill and a package can only read: BusyBox, the lent programs, and the pipe that leads out.

export const KIT = '/.sandbox';

/** Under it, the system's folders have the paths that they have on this machine. */
export const HOST = `${KIT}/host`;

export const BUSYBOX = `${KIT}/busybox`;

/** Links to BusyBox for our own use, which a package cannot replace. */
export const APPLETS = `${KIT}/applets`;

export const DEVICES = `${KIT}/dev`;
export const NULL = `${DEVICES}/null`;

/** These are mounted in /dev too, since some servers refuse to open a link. */
export const PLAIN_DEVICES = ['null', 'zero', 'full', 'random', 'urandom'];

/** A second /dev, whose null is the output pipe. */
export const LOUD_DEVICES = `${KIT}/loud`;

export const OUTPUT_PIPE = `${KIT}/output`;
