// Paint the spectrum of what is playing over the magnitude plot. 0 dB is the source's own full level.

import { make } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { doc } from "../core/state.mjs";
import { colour } from "../core/theme.mjs";
import { BLANK, plots } from "../plots/plot.mjs";

const REDRAW_MS = 60;
// An AnalyserNode applies a Blackman window. It reads this for a cosine of amplitude 1.
const TONE_READS = 0.21;
// For noise of level 1 it reads this, divided by the square root of its size.
const NOISE_READS = 0.49;

const plot = /** @type {import("../plots/plot.mjs").Plot} */ (plots.get("magnitude"));
const canvas = /** @type {HTMLCanvasElement} */ (
  plot.element.appendChild(make("canvas", { class: "spectrum" }))
);
let timer = 0;

/**
 * @param {AnalyserNode} analyser
 * @param {Payload} playback
 */
function draw(analyser, playback) {
  const context = canvas.getContext("2d");
  if (!context || plot.figure === BLANK || doc.tab !== "response") return;
  if (canvas.width !== Math.round(plot.width) || canvas.height !== Math.round(plot.height)) {
    Object.assign(canvas, { width: Math.round(plot.width), height: Math.round(plot.height) });
  }
  context.clearRect(0, 0, canvas.width, canvas.height);
  if (!playback.filter) return;
  const levels = new Float32Array(analyser.frequencyBinCount);
  analyser.getFloatFrequencyData(levels);
  const full = playback.noise ? (playback.noise * NOISE_READS) / Math.sqrt(analyser.fftSize) : TONE_READS;
  const reference = 20 * Math.log10(full * playback.filter.trim);
  const toX = plot.toPixel("x");
  const toY = plot.toPixel("y");
  const { left, top, width, height } = plot.area;
  const nyquist = plot.figure.x.range[1];
  context.beginPath();
  for (let bin = 1; bin < levels.length; bin++) {
    const level = levels[bin] - reference;
    const x = clamp(toX((nyquist * bin) / levels.length), left, left + width);
    const y = toY(doc.magnitude === "db" ? level : 10 ** (level / 20));
    if (bin === 1) context.moveTo(x, top + height);
    context.lineTo(x, clamp(y, top, top + height));
  }
  context.lineTo(left + width, top + height);
  context.fillStyle = colour("accent");
  context.fill();
}

/**
 * @param {AnalyserNode | null} analyser null stops it
 * @param {() => Payload} playback
 */
export function showSpectrum(analyser, playback) {
  clearInterval(timer);
  canvas.hidden = !analyser;
  if (analyser) timer = setInterval(() => draw(analyser, playback()), REDRAW_MS);
}
