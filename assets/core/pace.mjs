// Laying out text costs more than drawing every curve, and nobody reads sixty numbers a second.
import { moving } from "./state.mjs";

export const READING_MS = 100;

/**
 * While things move, `write` runs at reading pace, and always once more after the last call.
 * @param {() => void} write
 */
export function atReadingPace(write) {
  let timer = 0;
  let writtenAt = 0;
  const now = () => {
    clearTimeout(timer);
    [timer, writtenAt] = [0, performance.now()];
    write();
  };
  return () => {
    const wait = writtenAt + READING_MS - performance.now();
    if (!moving() || wait <= 0) now();
    else timer ||= setTimeout(now, wait);
  };
}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
