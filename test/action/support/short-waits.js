// Loaded before the bundle, so that the waits between attempts pass in a hundredth of the time.
const { setTimeout } = globalThis;
globalThis.setTimeout = (work, ms, ...rest) => setTimeout(work, ms >= 1000 ? ms / 100 : ms, ...rest);
