// The way to the loudspeaker: voices, cross-faded as the filter changes, under a ceiling that nothing passes.
import { FADE_S, Voice } from "./voice.mjs";

// Sources peak at LEVEL of full scale. The ceiling is −8 dBFS: resampling for the device may add a little.
const LEVEL = 0.12;
const CEILING = 0.4;
// A new voice starts this far ahead, and sound is queued this far, so that a busy page does not click.
const LEAD_S = 0.02;
const QUEUED_S = 0.3;
const TOP_UP_MS = 50;

/** @typedef {{filter: Payload, source: import("./voice.mjs").Source | null}} Programme */

export class Speaker {
  /** @type {Voice | null} */
  voice = null;
  /** @type {Programme | null} Waits here until the last fade is over. */
  next = null;
  fadingUntil = 0;
  /** Seconds that the last voice took to start. */
  effort = 0;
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

  change() {
    const { context, next, voice: old } = this;
    const started = performance.now();
    const lead = LEAD_S + context.baseLatency + 1.5 * this.effort;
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
    this.effort = Math.min(0.1, (performance.now() - started) / 1000);
    this.voice?.fill(when + QUEUED_S);
    this.fadingUntil = fade + FADE_S;
    if (old) setTimeout(() => old.fader.disconnect(), 1000 * QUEUED_S);
  }

  close() {
    clearInterval(this.timer);
    clearTimeout(this.waiting);
    this.setVolume(0);
    setTimeout(() => this.context.close(), 6000 * FADE_S);
  }
}
