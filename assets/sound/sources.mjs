// The sources of sound that go into the filter: a loop from the server, a tone, or the user's file, which
// never leaves the browser. A source is a function from a sample's number to its value.

import { ask } from "../core/actions.mjs";
import { bytesOf } from "../core/dom.mjs";

const MAX_FILE_MB = 20;
const LONGEST_S = 60;
// A file fades in and out over this time, so that it does not click where its loop joins.
const JOIN_S = 0.01;
// A message shows this much of a file's name.
const LONGEST_NAME = 60;

/** @typedef {import("./voice.mjs").Source} Source */

/**
 * Returns a source that repeats the samples for ever, before time 0 too.
 * @param {Float32Array} samples
 * @returns {Source}
 */
function loop(samples) {
  const { length } = samples;
  return (n) => samples[n < 0 ? length - 1 - ((-n - 1) % length) : n % length];
}

/**
 * Resolves to one of the server's loops, which comes as 16-bit samples.
 * @param {string} name
 * @param {number} rate
 */
export async function fetchLoop(name, rate) {
  const answer = await ask("sound_source", { name, rate });
  if (answer.error) throw new Error(answer.error);
  return loop(Float32Array.from(new Int16Array(bytesOf(answer.samples).buffer), (value) => value / 2 ** 15));
}

/** The last tone's frequency in radians a sample, and its phase at time 0. */
let lastTone = { omega: 0, phase: 0 };

/**
 * Returns a tone that is in phase with the last one at the sample `now`, so that fading between them leaves
 * no dip.
 * @param {number} omega
 * @param {number} now
 * @returns {Source}
 */
export function tone(omega, now) {
  const phase = (lastTone.phase + (lastTone.omega - omega) * now) % (2 * Math.PI);
  lastTone = { omega, phase };
  return (n) => Math.cos(omega * n + phase);
}

/**
 * Resolves to the start of an audio file as a loop, mixed to one channel and scaled to a peak of 1.
 * @param {File} file
 * @param {number} rate
 */
export async function decodeFile(file, rate) {
  const name = `“${file.name.slice(0, LONGEST_NAME)}”`;
  if (file.size > MAX_FILE_MB * 1e6)
    throw new Error(`${name} is past the limit of ${MAX_FILE_MB} MB for sound.`);
  const audio = await new OfflineAudioContext(1, 1, rate)
    .decodeAudioData(await file.arrayBuffer())
    .catch(() => null);
  if (!audio?.length) throw new Error(`${name} is not audio that this browser can read. Try WAV or MP3.`);
  const samples = new Float32Array(Math.min(audio.length, LONGEST_S * rate));
  for (let channel = 0; channel < audio.numberOfChannels; channel++) {
    const part = audio.getChannelData(channel);
    for (let n = 0; n < samples.length; n++) samples[n] += part[n];
  }
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const fade = (/** @type {number} */ n) =>
    Math.min(1, Math.min(n, samples.length - 1 - n) / (JOIN_S * rate));
  return loop(samples.map((value, n) => (value / peak) * fade(n)));
}
