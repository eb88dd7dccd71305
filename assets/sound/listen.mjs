// The Listen button and the sound bar. The server's view, the "playback", has the sample rate, the filter as
// sections and a status line. A "programme" is such a filter together with a source of sound.

import { commands } from "../core/bindings.mjs";
import { input, one, setAttributes, setText, show } from "../core/dom.mjs";
import { refresh } from "../core/frames.mjs";
import { complain } from "../core/messages.mjs";
import { doc, same } from "../core/state.mjs";
import { definePainter } from "../core/views.mjs";
import { decodeFile, fetchLoop, tone } from "./sources.mjs";
import { Speaker } from "./speaker.mjs";
import { showSpectrum } from "./spectrum.mjs";

const FIRST_RATE = 16000;

const bar = one("#sound");
const status = one("#sound-status");
const volume = input("#volume");
const chooser = input("#sound-file");

/** @type {Speaker | null} */
let speaker = null;
/** @type {Payload} */
let playback = null;
/** @type {import("./speaker.mjs").Programme} */
let programme = { filter: null, source: null };
/** @type {File | null} */
let file = null;
/**
 * The source that is loaded or loading, with the settings that it is for.
 * @type {{key: unknown[], source: import("./voice.mjs").Source | null}}
 */
let loaded = { key: [], source: null };

/**
 * Opens a speaker at a sample rate, in place of any other.
 * @param {number} rate
 */
function start(rate) {
  speaker?.close();
  // Without this, an iPhone on silent plays nothing.
  const { audioSession } = /** @type {Payload} */ (navigator);
  if (audioSession) audioSession.type = "playback";
  speaker = new Speaker(rate);
  speaker.context.addEventListener("statechange", update);
  speaker.setVolume(Number(volume.value));
  programme = { filter: null, source: null };
  showSpectrum(speaker.analyser, () => playback ?? {});
}

/**
 * Returns the source that the document names.
 * If that has to be loaded first, it starts that and returns null.
 * @param {AudioContext} context
 */
function currentSource({ sampleRate, currentTime }) {
  const key = [doc.source, sampleRate, doc.source === "tone" ? doc.probe_at : file];
  if (key.every((part, index) => part === loaded.key[index])) return loaded.source;
  loaded = { key, source: null };
  if (doc.source === "tone") loaded.source = tone(Math.PI * doc.probe_at, currentTime * sampleRate);
  else if (doc.source !== "file") fillWhenReady(loaded, fetchLoop(doc.source, sampleRate));
  else if (file) fillWhenReady(loaded, decodeFile(file, sampleRate));
  return loaded.source;
}

/**
 * @param {typeof loaded} entry which may no longer be the current one when its source arrives
 * @param {Promise<import("./voice.mjs").Source>} loading
 */
function fillWhenReady(entry, loading) {
  loading.then(
    (source) => {
      entry.source = source;
      update();
    },
    (error) => complain(error.message),
  );
}

/** Brings the status line, and what is playing, up to date with the playback and the source. */
function update() {
  if (!speaker || !playback) return;
  if (speaker.context.sampleRate !== playback.rate) start(playback.rate);
  const source = currentSource(speaker.context);
  const waiting = doc.source === "file" && !source ? "Choose a file. It stays on this device." : "";
  const held = speaker.context.state === "running" ? "" : "Tap anywhere to start the sound.";
  setText(status, waiting || playback.status || held);
  status.classList.toggle("warning", !playback.filter);
  if (source === programme.source && same(playback.filter, programme.filter)) return;
  programme = { filter: playback.filter, source };
  speaker.play(programme);
}

commands.listen = () => {
  if (speaker) {
    speaker.close();
    speaker = null;
    showSpectrum(null, () => null);
  } else {
    // A browser allows sound only if it starts inside the click. The first frame corrects the rate.
    start(playback?.rate ?? FIRST_RATE);
  }
  playback = null;
  // A source that failed to load gets another try.
  if (!loaded.source) loaded = { key: [], source: null };
  show(bar, speaker);
  setAttributes(one("#listen"), { "aria-pressed": Boolean(speaker) });
  refresh();
};

// Safari holds back a context that no gesture made, as when the sample rate changes.
for (const type of ["pointerup", "keydown"]) addEventListener(type, () => speaker?.context.resume());
volume.addEventListener("input", () => speaker?.setVolume(Number(volume.value)));
chooser.addEventListener("change", () => {
  file = chooser.files?.[0] ?? file;
  chooser.value = "";
  update();
});
definePainter("sound", () => (payload) => {
  playback = payload;
  update();
});
