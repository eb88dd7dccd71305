// Arithmetic that several layers share.

// An animation counts no more than this for one frame, so that it does not jump after a stall.
export const LONGEST_FRAME_MS = 100;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
