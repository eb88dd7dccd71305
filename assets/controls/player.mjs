// The Play and Step buttons, which run one setting of the document through its range.

import { commands } from "../core/bindings.mjs";
import { closest, setAttributes } from "../core/dom.mjs";
import { clamp, LONGEST_FRAME_MS } from "../core/math.mjs";
import { change, doc, setMotion } from "../core/state.mjs";

/**
 * What a Play button does: it moves `key` from `first` to `last`, by `speed` each second.
 * An `integer` setting stops at the end, and any other starts again.
 * @typedef {{key: KeyOf<number>, first: number, last: number, speed: number, integer: boolean}} Plan
 */

/** @type {Map<Element, number>} Each playing button, with its next animation frame. */
const playing = new Map();

/**
 * @param {Element} button
 * @param {Plan} plan
 */
function stop(button, { key }) {
  cancelAnimationFrame(playing.get(button) ?? 0);
  playing.delete(button);
  setAttributes(button, { "aria-pressed": false });
  setMotion(key, false);
}

/**
 * @param {Element} button
 * @param {Plan} plan
 */
function play(button, plan) {
  const { key, first, last, speed, integer } = plan;
  let value = doc[key] >= last ? first : doc[key];
  let written = doc[key];
  let then = performance.now();
  /** @param {number} now */
  const advance = (now) => {
    // It stops when it is hidden, or when anything else moves the setting.
    if (button.closest("[hidden], [data-offstage]") || doc[key] !== written) return stop(button, plan);
    value += (speed * clamp(now - then, 0, LONGEST_FRAME_MS)) / 1000;
    then = now;
    if (value > last && !integer) value = first;
    written = integer ? Math.floor(value) : Number(value.toFixed(4));
    change({ [key]: written });
    if (integer && written >= last) stop(button, plan);
    else playing.set(button, requestAnimationFrame(advance));
  };
  setAttributes(button, { "aria-pressed": true });
  setMotion(key, !integer);
  playing.set(button, requestAnimationFrame(advance));
}

commands.step = (argument) => {
  const [key, last] = argument.split(":");
  change({ [key]: Math.min(doc[/** @type {KeyOf<number>} */ (key)] + 1, Number(last)) });
};

commands.play = (json, event) => {
  const button = closest(event, "button");
  if (!button) return;
  const plan = JSON.parse(json);
  if (playing.has(button)) stop(button, plan);
  else play(button, plan);
};
