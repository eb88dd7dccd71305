// Laying out text costs more than drawing every curve, and nobody reads sixty numbers a second.
import { moving } from "./state.mjs";

const READING_MS = 100;
// On a slow machine text gives way to the curves: it rides with one frame in several, or with a pause.
const [FRAMES_PER_TEXT, STALEST_MS, PAUSE_MS] = [6, 500, 70];
// So it does on a busy server, or with a large filter: it gets at most this share of the time, within a limit.
const [TEXT_SHARE, SLOWEST_MS] = [0.05, 1500];

/** Says which frames carry text. */
export class TextPace {
  /** Whether the text on screen is older than the curves, and whether the motion has paused since. */
  owed = false;
  ripe = false;
  /** How long the server had the last moving frame with text, in ms. */
  cost = 0;
  writtenAt = 0;
  framesSince = 0;
  timer = 0;

  /** @param {() => void} onPause called if the motion pauses while text is owed */
  constructor(onPause) {
    this.onPause = onPause;
  }

  /** Whether the frame that is now asked for is to carry it. */
  take() {
    const waited = performance.now() - this.writtenAt;
    const interval = Math.max(READING_MS, Math.min(this.cost / TEXT_SHARE, SLOWEST_MS));
    const isOld = waited >= interval && (waited >= STALEST_MS || this.framesSince >= FRAMES_PER_TEXT);
    const due = !moving() || this.ripe || isOld;
    clearTimeout(this.timer);
    [this.owed, this.ripe, this.framesSince] = [!due, false, due ? 0 : this.framesSince + 1];
    if (due) this.writtenAt = performance.now();
    else this.timer = setTimeout(() => this.ripen(), Math.max(PAUSE_MS, READING_MS - waited));
    return due;
  }

  /** The hand is still moving, so this is no pause, however slowly frames come. */
  postpone() {
    if (!this.owed) return;
    clearTimeout(this.timer);
    this.ripe = false;
    this.timer = setTimeout(() => this.ripen(), PAUSE_MS);
  }

  ripen() {
    this.ripe = true;
    this.onPause();
  }
}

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
