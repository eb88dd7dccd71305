// A slider, a box, a range and a play button for each letter of the formula.
// The server turns the letters into roots.

import { typedNumber } from "../controls/numbers.mjs";
import { editableBox } from "../controls/readouts.mjs";
import { make, one, setAttributes, setText, show } from "../core/dom.mjs";
import { clamp, LONGEST_FRAME_MS } from "../core/math.mjs";
import { complain } from "../core/messages.mjs";
import { beginGesture, change, differs, doc, endGesture, moving, setMotion, watch } from "../core/state.mjs";
import { definePainter } from "../core/views.mjs";

// Play takes this long over a letter's range. A letter that counts samples goes at a fixed rate.
const SWEEP_SECONDS = 6;
const COUNTS_A_SECOND = 1.5;
const LARGEST = 1e9;
// A slider has at least this many steps in its range.
const LEAST_STEPS = 100;
// Without this, rounding error could take a whole number of steps for one fewer.
const STEP_TOLERANCE = 1e-9;
const template = /** @type {HTMLElement} */ (one("#letter-row"));

/** Returns [name, value] or [name, value, low, high] for each letter. The document has "p:0.9,q:0.5:0:1". */
const entries = () =>
  doc.letters
    .split(",")
    .map((entry) => entry.split(":"))
    .filter(([name]) => name);
/** @returns {Record<string, number>} */
export const letterValues = () => Object.fromEntries(entries().map(([name, value]) => [name, Number(value)]));
/** @param {string} name */
const presentValue = (name) => letterValues()[name] ?? Number.NaN;
/** @param {number} value */
const shortText = (value) => String(Number(value.toPrecision(5)));

/**
 * Writes one letter to the document, and ends any pull on a root.
 * @param {string} name
 * @param {number[]} numbers the value, and perhaps a new range
 * @param {{step?: boolean}} [options]
 */
export function setLetter(name, numbers, options) {
  const listed = entries();
  if (name && !listed.some(([each]) => each === name)) listed.push([name]);
  listed.find(([each]) => each === name)?.splice(1, numbers.length, ...numbers.map(String));
  change({ letters: listed.map((entry) => entry.join(":")).join(), pull: null }, options);
}

/** The controls of one letter. */
class Row {
  /** @param {Slider} slider */
  constructor(slider) {
    this.slider = slider;
    this.element = /** @type {HTMLElement} */ (template.firstElementChild?.cloneNode(true));
    const { name } = slider;
    const input = (/** @type {string} */ part) => /** @type {HTMLInputElement} */ (one(part, this.element));
    this.track = input("[type=range]");
    this.player = one(".player", this.element);
    /** The sweep's next animation frame, or 0. */
    this.playing = 0;
    one(".name", this.element).innerHTML = slider.label;
    setAttributes(this.track, { "data-letter": name, "aria-label": name });
    setAttributes(this.player, { "aria-label": `Sweep ${name}` });
    setAttributes(one("summary", this.element), { "aria-label": `Range of ${name}` });
    this.displays = ["Value", "Lowest value", "Highest value"].map((title, place) => {
      const box = input(`[data-place="${place}"]`);
      setAttributes(box, { title: `${title} of ${name}`, "aria-label": `${title} of ${name}` });
      return editableBox(box, () => this.submit(box, place));
    });
    this.listen();
  }

  listen() {
    const { track, slider } = this;
    track.addEventListener("input", () => {
      beginGesture();
      setLetter(slider.name, [Number(track.value)]);
    });
    for (const type of ["change", "pointerup", "pointercancel"])
      track.addEventListener(type, () => endGesture());
    for (const type of ["focus", "pointerdown", "input"])
      track.addEventListener(type, () => change({ letter: slider.name }, { step: false }));
    track.addEventListener("blur", () => this.letGo());
    this.player.addEventListener("click", () => (this.playing ? this.stop() : this.play()));
  }

  /** Records that this letter is no longer the one being moved, unless its sweep is playing. */
  letGo() {
    if (doc.letter === this.slider.name && !this.playing) change({ letter: "" }, { step: false });
  }

  /**
   * Takes the number typed in one of the three boxes. Resolves to whether it was accepted.
   * @param {HTMLInputElement} box
   * @param {number} place 0 for the value, and 1 and 2 for the ends of the range
   */
  async submit(box, place) {
    const { name, low, high, whole } = this.slider;
    const typed = await typedNumber(box, "plain");
    if (typed === null) return false;
    const numbers = [presentValue(name), low, high];
    numbers[place] = typed;
    const [value, newLow, newHigh] = numbers;
    if (Math.abs(typed) > LARGEST) complain(`${box.title}: the limit is ${LARGEST}.`, box);
    else if (whole && typed % 1) complain(`${box.title}: it counts samples, so give a whole number.`, box);
    else if (newLow >= newHigh) complain(`${box.title}: the range must run upwards.`, box);
    else {
      // A typed value may lie outside the range, but a new range brings the value inside.
      setLetter(name, place === 0 ? [typed] : [clamp(value, newLow, newHigh), newLow, newHigh]);
      return true;
    }
    return false;
  }

  /** Sweeps the range, up and then down, until anything else moves the letter. */
  play() {
    const { name, low, high, whole } = this.slider;
    const span = high - low;
    const speed = whole ? COUNTS_A_SECOND : span / SWEEP_SECONDS;
    let written = presentValue(name);
    // The distance covered, as if the sweep had started at the low end.
    let travel = written - low;
    let then = performance.now();
    /** @param {number} now */
    const advance = (now) => {
      if (!this.element.isConnected || presentValue(name) !== written) return this.stop();
      travel += (speed * clamp(now - then, 0, LONGEST_FRAME_MS)) / 1000;
      then = now;
      // A triangle wave: up for one span of travel, and down for the next.
      const value = high - Math.abs((Math.max(travel, 0) % (2 * span)) - span);
      written = whole ? Math.round(value) : Number(shortText(value));
      setLetter(name, [written], { step: false });
      this.playing = requestAnimationFrame(advance);
    };
    setAttributes(this.player, { "aria-pressed": true });
    setMotion(`letter ${name}`, true);
    change({ letter: name }, { step: false });
    this.playing = requestAnimationFrame(advance);
  }

  stop() {
    cancelAnimationFrame(this.playing);
    this.playing = 0;
    setAttributes(this.player, { "aria-pressed": false });
    setMotion(`letter ${this.slider.name}`, false);
    this.letGo();
  }

  /** Shows the document's value, which may be newer than the frame's. */
  draw() {
    const { name, low, high, whole } = this.slider;
    const value = Number.isNaN(presentValue(name)) ? this.slider.value : presentValue(name);
    // The track stretches to hold a value outside the range, and keeps that length while it is in hand.
    const held = doc.letter === name && this.track.min !== "";
    const ends = [low, high, value, ...(held ? [Number(this.track.min), Number(this.track.max)] : [])];
    const [min, max] = [Math.min(...ends), Math.max(...ends)];
    const step = whole ? 1 : 10 ** Math.floor(Math.log10((high - low) / LEAST_STEPS));
    // Its steps count from its lower end, so that must be a whole number of them.
    const first = Number((Math.floor(min / step + STEP_TOLERANCE) * step).toPrecision(12));
    setAttributes(this.track, { min: first, max, step, "aria-valuetext": shortText(value) });
    if (Number(this.track.value) !== value) this.track.value = String(value);
    for (const [place, number] of [value, low, high].entries()) this.displays[place](shortText(number));
    this.drawStableBand(first, max);
  }

  /**
   * Colours the stretches under the track where the filter is stable.
   * @param {number} min the value at the track's left end
   * @param {number} max
   */
  drawStableBand(min, max) {
    const { stable } = this.slider;
    const share = (/** @type {number} */ at) => `${(100 * (at - min)) / (max - min)}%`;
    const stops = (stable ?? []).map(
      ([from, to]) =>
        `transparent ${share(from)}, var(--good) ${share(from)} ${share(to)}, transparent ${share(to)}`,
    );
    const band = one(".band", this.element);
    band.style.backgroundImage = stops.length ? `linear-gradient(to right, ${stops})` : "";
    band.classList.toggle("shown", Boolean(stable));
  }
}

definePainter("letters", (element) => {
  /** @type {Row[]} */
  let rows = [];
  const fault = make("p", { class: "fault", role: "status" });
  watch((previous) => {
    // In motion each frame draws the rows, and once a frame is enough.
    if (differs(previous, "letters") && !moving()) for (const row of rows) row.draw();
    if (differs(previous, "formula") && !doc.formula) {
      rows = [];
      element.replaceChildren();
    }
  });
  return (/** @type {Sliders} */ { sliders = [], fault: reason = "" }) => {
    if (sliders.map(({ name }) => name).join() !== rows.map((row) => row.slider.name).join()) {
      rows = sliders.map((slider) => new Row(slider));
      element.classList.toggle("several", rows.length > 1);
      element.replaceChildren(...rows.map((row) => row.element), fault);
    }
    for (const [place, row] of rows.entries()) {
      row.slider = sliders[place];
      row.draw();
    }
    setText(fault, reason);
    show(fault, reason);
  };
});
