// Text boxes for one number. Each also takes an expression, such as pi/4, with a unit if the quantity has
// one.

import { ask } from "../core/actions.mjs";
import { setFrom } from "../core/bindings.mjs";
import { all, one, setText, settingOf } from "../core/dom.mjs";
import { BOUNDS, DEFAULTS } from "../core/generated.mjs";
import { complain } from "../core/messages.mjs";
import { doc, watch } from "../core/state.mjs";
import { definePainter } from "../core/views.mjs";
import { editableBox } from "./readouts.mjs";

// Such as 3, -0.5 or .25.
const PLAIN_NUMBER = /^-?(\d+\.?\d*|\.\d+)$/;

/**
 * Resolves to the number in a box. If there is none, it shows the reason next to the box and resolves to
 * null. The server reads anything but a plain number.
 * @param {HTMLInputElement} box
 * @param {string} kind a `Quantity` of dsp/notation/quantities.py
 * @param {number} [unit] what the box shows for a value of 1
 * @returns {Promise<number | null>}
 */
export async function typedNumber(box, kind, unit = 1) {
  const text = box.value.trim();
  if (PLAIN_NUMBER.test(text)) return Number(text) / unit;
  const { value = null, error } = await ask("quantity", { text, place: box.title, kind });
  if (error) complain(error, box);
  return value;
}

/**
 * Writes the number in a box to a key of the document, if it is within bounds. Resolves to whether it was.
 * @param {HTMLInputElement} box
 * @param {Key} key
 * @param {string} kind
 * @param {{min: number, max: number}} bounds
 * @param {number} [unit]
 */
async function submit(box, key, kind, { min, max }, unit = 1) {
  // A setting whose default is null may be left blank.
  if (DEFAULTS[key] === null && !box.value.trim()) {
    setFrom(box, { [key]: null });
    return true;
  }
  const value = await typedNumber(box, kind, unit);
  if (value === null) return false;
  const mustBeWhole = kind === "whole";
  const fits = value >= min && value <= max && (!mustBeWhole || Number.isInteger(value));
  const wanted = mustBeWhole ? "whole number" : "number";
  if (fits) setFrom(box, { [key]: value });
  else complain(`${box.title}: give a ${wanted} from ${min * unit} to ${max * unit}.`, box);
  return fits;
}

for (const box of /** @type {HTMLInputElement[]} */ (all("[data-number]"))) {
  const key = /** @type {keyof typeof BOUNDS} */ (settingOf(box));
  const display = editableBox(box, () => submit(box, key, box.dataset.number ?? "", BOUNDS[key]));
  const update = () => display(doc[key] === null ? "" : String(Number(doc[key].toPrecision(9))));
  watch((previous) => {
    if (doc[key] !== previous[key]) update();
  });
  update();
}

// A slider with a box that shows a frequency in the chosen unit.
// The document holds it as a fraction of Nyquist.
definePainter(
  "frequency",
  (element) => {
    const box = /** @type {HTMLInputElement} */ (one("input[type=text]", element));
    const slider = /** @type {HTMLInputElement} */ (one("input[type=range]", element));
    const key = /** @type {KeyOf<number>} */ (slider.dataset.setting);
    const bounds = { min: Number(slider.min), max: Number(slider.max) };
    let nyquist = 1;
    const display = editableBox(box, () => submit(box, key, "frequency", bounds, nyquist));
    return (unit) => {
      nyquist = unit.nyquist;
      setText(one(".unit", element), unit.name);
      // The probe may lie below the axis, and a cosine's frequency has no sign.
      const value = bounds.min < 0 ? doc[key] : Math.abs(doc[key]);
      if (value !== doc[key]) slider.value = String(value);
      display(String(Number((value * nyquist).toPrecision(4))));
    };
  },
  { text: true },
);
