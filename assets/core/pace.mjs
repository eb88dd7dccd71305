// Update text less often than curves while things move. Laying out text costs more than drawing every curve,
// and nobody reads sixty numbers a second.

import { moving } from "./state.mjs";

// Text is updated at most this often.
const READING_MS = 100;
// On a slow machine text also waits for this many frames without it, unless it has become this old.
const FRAMES_PER_TEXT = 6;
const STALEST_MS = 500;
// When nothing has moved for this long, the text catches up.
const PAUSE_MS = 70;
// On a busy server, or with a large filter, text gets at most this share of the time, up to this interval.
const TEXT_SHARE = 0.05;
const SLOWEST_MS = 1500;

/** Decides which frames carry text. */
export class TextPace {
  /** Whether the text on screen is older than the curves. */
  owed = false;
  /** Whether the motion has paused while text is owed. */
  paused = false;
  /** How long the server took over the last moving frame with text, in ms. */
  cost = 0;
  /** When a frame with text was last asked for, and how many without have been since. */
  writtenAt = 0;
  framesSince = 0;
  timer = 0;

  /** @param {() => void} onPause called if the motion pauses while text is owed */
  constructor(onPause) {
    this.onPause = onPause;
  }

  /** Counts a frame that is about to be asked for, and returns whether it is to carry text. */
  nextFrameHasText() {
    const waited = performance.now() - this.writtenAt;
    const interval = Math.max(READING_MS, Math.min(this.cost / TEXT_SHARE, SLOWEST_MS));
    const isOld = waited >= interval && (waited >= STALEST_MS || this.framesSince >= FRAMES_PER_TEXT);
    const due = !moving() || this.paused || isOld;
    clearTimeout(this.timer);
    this.owed = !due;
    this.paused = false;
    if (due) {
      this.framesSince = 0;
      this.writtenAt = performance.now();
    } else {
      this.framesSince++;
      this.timer = setTimeout(() => this.notePause(), Math.max(PAUSE_MS, READING_MS - waited));
    }
    return due;
  }

  /** Starts the wait for a pause again. Call it at each change, since slow frames are not a pause. */
  postpone() {
    if (!this.owed) return;
    clearTimeout(this.timer);
    this.paused = false;
    this.timer = setTimeout(() => this.notePause(), PAUSE_MS);
  }

  notePause() {
    this.paused = true;
    this.onPause();
  }
}

/**
 * Returns a throttled `write`. While things move it runs at reading pace, and always after the last call.
 * @param {() => void} write
 */
export function atReadingPace(write) {
  let timer = 0;
  let writtenAt = 0;
  const writeNow = () => {
    clearTimeout(timer);
    timer = 0;
    writtenAt = performance.now();
    write();
  };
  return () => {
    const wait = writtenAt + READING_MS - performance.now();
    if (!moving() || wait <= 0) writeNow();
    else timer ||= setTimeout(writeNow, wait);
  };
}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
