// The boxes under the plane that show the selected root's radius, angle, real part and imaginary part, and
// move the root when one is typed in.

import { typedNumber } from "../controls/numbers.mjs";
import { editableBox } from "../controls/readouts.mjs";
import { all, one, setText } from "../core/dom.mjs";
import { complain, tell } from "../core/messages.mjs";
import { atReadingPace } from "../core/pace.mjs";
import { mayTouch } from "../core/stage.mjs";
import { doc, selectedRoot, watch } from "../core/state.mjs";
import { boundToAxis, decimals, fromPolar, grip, move, placeOf, STAYS_REAL, toPolar } from "./roots.mjs";

const MAX_TYPED = 1e6;
const title = one("#root-name");
const description = one(".description");

/** Returns half a turn in the chosen unit, how that unit is written, and the decimals that it needs. */
function angleUnit() {
  if (doc.unit === "pi") return { half: 1, name: "π", places: 3 };
  if (doc.unit === "cycles") return { half: 0.5, name: " fs", places: 4 };
  return { half: doc.fs / 2, name: " Hz", places: Math.max(0, 3 - Math.floor(Math.log10(doc.fs / 2))) };
}

/**
 * Resolves to the angle in a box, in degrees, or to null if it is refused. A bare number is in the chosen
 * unit. Any other unit may be written, as in 45°.
 * @param {HTMLInputElement} box
 */
async function typedDegrees(box) {
  const { half, name } = angleUnit();
  const halfTurns = await typedNumber(box, "frequency", half);
  if (halfTurns === null) return null;
  if (Math.abs(halfTurns) <= 2) return Number((180 * halfTurns).toPrecision(15));
  // That is more than a whole turn. Nobody means 45π, so a bare 45 is taken for degrees.
  const degrees = Number(box.value);
  if (doc.unit !== "hz" && Math.abs(degrees) <= 360) {
    tell(`That is read as ${degrees}°.`);
    return degrees;
  }
  complain(`Angle: that is more than a whole turn, which is ${2 * half}${name}.`, box);
  return null;
}

/** @param {number} degrees */
function angleText(degrees) {
  const { half, name, places } = angleUnit();
  return ((degrees / 180) * half).toFixed(places) + name;
}

/**
 * Moves the selected root to what is typed in a box. Resolves to whether that was accepted.
 * @param {HTMLInputElement} box
 */
async function submit(box) {
  const root = selectedRoot();
  const coordinate = box.dataset.coordinate ?? "";
  const value = coordinate === "angle" ? await typedDegrees(box) : await typedNumber(box, "plain");
  if (!root || value === null || !placeOf(root) || !mayTouch(root.kind)) return false;
  const [re, im] = placeOf(root);
  const [radius, degrees] = toPolar([re, im]);
  /** @type {Record<string, Point>} The coordinate not typed keeps its full precision. */
  const targets = {
    r: fromPolar(value, degrees),
    angle: fromPolar(radius, value),
    re: [value, im],
    im: [re, value],
  };
  const held = grip(root);
  if (Math.abs(value) > MAX_TYPED) complain(`${box.title}: the limit is ${MAX_TYPED}.`, box);
  else if (coordinate === "r" && value < 0) complain("Radius: it cannot be negative.", box);
  else if (targets[coordinate][1] && boundToAxis(held)) complain(STAYS_REAL, box);
  else {
    move(held, targets[coordinate]);
    return true;
  }
  return false;
}

const displays = /** @type {HTMLInputElement[]} */ (all("[data-coordinate]")).map((box) =>
  editableBox(box, () => submit(box)),
);

export function drawEditor() {
  const root = selectedRoot();
  description.classList.toggle("selected", Boolean(root));
  if (!root) return;
  const [re, im] = placeOf(root);
  const [radius, degrees] = toPolar([re, im]);
  const name = root.kind === "poles" ? "Pole" : "Zero";
  setText(title, doc.mirror && im ? `${name} pair` : name);
  title.className = root.kind;
  const places = decimals(radius);
  const texts = [radius.toFixed(places), angleText(degrees), re.toFixed(places), im.toFixed(places)];
  for (const [index, display] of displays.entries()) display(texts[index]);
}

watch(atReadingPace(drawEditor));
