// Play sound through the loudspeaker. Each new filter gets a new voice (voice.mjs), which is cross-faded with
// the old one. A limiter keeps the output under a ceiling, whatever the filter does.

import { FADE_S, Voice } from "./voice.mjs";

// Sources peak at LEVEL of full scale. The ceiling is −8 dBFS: resampling for the device may add a little.
const LEVEL = 0.12;
const CEILING = 0.4;
// A new voice starts this far ahead, and sound is queued this far, so that a busy page does not click.
const LEAD_S = 0.02;
const QUEUED_S = 0.3;
const TOP_UP_MS = 50;
// A new voice also gets this many times as long to start as the last one took, counting at most this much.
const START_MARGIN = 1.5;
const LONGEST_START_S = 0.1;
// After six time constants of the volume's fade, the sound is inaudible.
const CLOSE_MS = 6000 * FADE_S;

/** @typedef {{filter: Payload, source: import("./voice.mjs").Source | null}} Programme */

export class Speaker {
  /** @type {Voice | null} */
  voice = null;
  /** @type {Programme | null} What is to play. It waits here until the last fade is over. */
  next = null;
  fadingUntil = 0;
  /** Seconds that the last voice took to start. */
  startSeconds = 0;
  /** The timer of a change that waits for the last fade, or 0. */
  waiting = 0;

  /** @param {number} rate */
  constructor(rate) {
    const context = new AudioContext({ sampleRate: rate });
    this.context = context;
    this.analyser = new AnalyserNode(context, { fftSize: 1024, smoothingTimeConstant: 0.7 });
    this.volume = new GainNode(context, { gain: 0 });
    // A shaper holds whatever passes ±1 at the ends of its curve.
    const ceiling = new WaveShaperNode(context, { curve: new Float32Array([-CEILING, 0, CEILING]) });
    this.analyser.connect(this.volume).connect(ceiling).connect(context.destination);
    this.timer = setInterval(() => this.voice?.fill(context.currentTime + QUEUED_S), TOP_UP_MS);
  }

  /** @param {number} share from 0 to 1 */
  setVolume(share) {
    this.volume.gain.setTargetAtTime((share * LEVEL) / CEILING, this.context.currentTime, FADE_S);
  }

  /** @param {Programme} programme with no filter or no source, it is silence */
  play(programme) {
    this.next = programme;
    if (!this.waiting) this.change();
  }

  /**
   * Starts a voice for the next programme and fades over to it. During another fade, it tries again later.
   */
  change() {
    const { context, next, voice: old } = this;
    const started = performance.now();
    const lead = LEAD_S + context.baseLatency + START_MARGIN * this.startSeconds;
    const wait = this.fadingUntil - (context.currentTime + lead);
    this.waiting = wait > 0 ? setTimeout(() => this.change(), 1000 * wait + 1) : 0;
    if (!next || this.waiting) return;
    const start = Math.ceil((context.currentTime + lead) * context.sampleRate);
    const when = start / context.sampleRate;
    this.voice = next.filter && next.source ? new Voice(context, next.filter, next.source, start) : null;
    this.voice?.fader.connect(this.analyser);
    this.voice?.fill(when + FADE_S);
    // If that took too long, the fade starts later; the old voice has enough queued.
    const fade = Math.max(when, context.currentTime + LEAD_S / 2);
    this.voice?.fade(fade, 1);
    old?.fade(fade, 0);
    this.startSeconds = Math.min(LONGEST_START_S, (performance.now() - started) / 1000);
    this.voice?.fill(when + QUEUED_S);
    this.fadingUntil = fade + FADE_S;
    if (old) setTimeout(() => old.fader.disconnect(), 1000 * QUEUED_S);
  }

  close() {
    clearInterval(this.timer);
    clearTimeout(this.waiting);
    this.setVolume(0);
    setTimeout(() => this.context.close(), CLOSE_MS);
  }
}
