// What goes into the filter: a loop from the server, a tone, or the user's file, which never leaves the browser.
import { ask } from "../core/actions.mjs";
import { bytesOf } from "../core/dom.mjs";

const MAX_FILE_MB = 20;
const LONGEST_S = 60;
const JOIN_S = 0.01;

/** @typedef {import("./voice.mjs").Source} Source */

/**
 * @param {Float32Array} samples
 * @returns {Source}
 */
function looped(samples) {
  const { length } = samples;
  return (n) => samples[n < 0 ? length - 1 - ((-n - 1) % length) : n % length];
}

/**
 * @param {string} name
 * @param {number} rate
 */
export async function synthesised(name, rate) {
  const answer = await ask("sound_source", { name, rate });
  if (answer.error) throw new Error(answer.error);
  return looped(
    Float32Array.from(new Int16Array(bytesOf(answer.samples).buffer), (value) => value / 2 ** 15),
  );
}

let pitch = { omega: 0, phase: 0 };

/**
 * A tone that is in phase with the last one at the time `now`, so that fading between them leaves no dip.
 * @param {number} omega
 * @param {number} now
 * @returns {Source}
 */
export function tone(omega, now) {
  const phase = (pitch.phase + (pitch.omega - omega) * now) % (2 * Math.PI);
  pitch = { omega, phase };
  return (n) => Math.cos(omega * n + phase);
}

/**
 * @param {File} file
 * @param {number} rate
 */
export async function decoded(file, rate) {
  const name = `“${file.name.slice(0, 60)}”`;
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
  const edge = (/** @type {number} */ n) =>
    Math.min(1, Math.min(n, samples.length - 1 - n) / (JOIN_S * rate));
  return looped(samples.map((value, n) => (value / peak) * edge(n)));
}
