// A voice is one filter playing one source. It runs the second-order sections that the server sent, a little
// ahead of the loudspeaker. It starts with a "warm-up" over the sound just past, so that its transient is
// gone.
//
// Web Audio cannot do this: an IIRFilterNode cannot be changed or warmed up, and plain HTTP has no
// AudioWorklet.

const CHUNK_S = 0.08;
export const FADE_S = 0.025;
// Sections times samples that a warm-up may cost: a few milliseconds.
const WARM_UP_BUDGET = 1_000_000;
const LONGEST_WARM_UP_S = 2;

/** @typedef {(n: number) => number} Source The sample at any time, past times too. */

export class Voice {
  /**
   * @param {AudioContext} context
   * @param {Payload} filter
   * @param {Source} source
   * @param {number} start in samples of the context's clock
   */
  constructor(context, filter, source, start) {
    this.context = context;
    this.filter = filter;
    this.source = source;
    this.state = new Float64Array(2 * filter.sections.length);
    this.fader = new GainNode(context, { gain: 0 });
    const most = Math.min(WARM_UP_BUDGET / filter.sections.length, LONGEST_WARM_UP_S * context.sampleRate);
    const warmUp = Math.floor(Math.min(filter.warm_up, most));
    /** The next sample to work out. */
    this.position = start - warmUp;
    this.render(warmUp);
  }

  /**
   * Returns the next `count` samples of the output. Each section is in transposed direct form II.
   * @param {number} count
   */
  render(count) {
    const { state, source, position } = this;
    const { sections, delay, gain } = this.filter;
    const samples = new Float64Array(count);
    for (let n = 0; n < count; n++) samples[n] = gain * source(position + n - delay);
    for (let index = 0; index < sections.length; index++) {
      const [b0, b1, b2, , a1, a2] = sections[index];
      let first = state[2 * index];
      let second = state[2 * index + 1];
      for (let n = 0; n < count; n++) {
        const x = samples[n];
        const y = b0 * x + first;
        first = b1 * x - a1 * y + second;
        second = b2 * x - a2 * y;
        samples[n] = y;
      }
      state[2 * index] = first;
      state[2 * index + 1] = second;
    }
    this.position += count;
    return samples;
  }

  /**
   * Queues sound up to a time on the context's clock.
   * @param {number} until
   */
  fill(until) {
    const { context } = this;
    const { sampleRate } = context;
    // After a long stall, catching up sample by sample would only stall again.
    this.position = Math.max(this.position, Math.ceil(context.currentTime * sampleRate));
    while (this.position < until * sampleRate) {
      const when = this.position / sampleRate;
      const samples = this.render(Math.round(CHUNK_S * sampleRate));
      const buffer = new AudioBuffer({ length: samples.length, sampleRate });
      if (samples.every(Number.isFinite)) buffer.getChannelData(0).set(samples);
      const node = new AudioBufferSourceNode(context, { buffer });
      node.connect(this.fader);
      node.start(when);
    }
  }

  /**
   * Fades in (to 1) or out (to 0), from a time on the context's clock.
   * @param {number} when
   * @param {0 | 1} to
   */
  fade(when, to) {
    this.fader.gain.setValueAtTime(1 - to, when).linearRampToValueAtTime(to, when + FADE_S);
  }
}
