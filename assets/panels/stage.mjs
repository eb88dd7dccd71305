// Bring the parts that a lesson's step names from the workbench, which is the ordinary page, to the step's
// stage, and take them back. A part is a picture, a read-out or a control. It is moved and not copied, so it
// stays bound to its setting and its painter.

import { all, one, setAttributes, show } from "../core/dom.mjs";
import { CONTROLS, PICTURES, READOUTS } from "../core/generated.mjs";
import { isStaged, stageParts } from "../core/stage.mjs";
import { doc, watch } from "../core/state.mjs";

// The height in rem that a small screen keeps for each kind of part.
const ROOM = { picture: 9, readout: 3.25, control: 2.9 };
const app = one("#app");
const exhibits = one("#exhibits");
const workbench = all(".views, .cards, .foot");

/** @param {string} name */
const viewNamed = (name) => one(`#${name}.graph, [data-view="${name}"]`);

/** @type {Map<string, HTMLElement>} The element of each part, by its name. */
const elements = new Map();
for (const name of PICTURES) elements.set(name, viewNamed(name).closest(".plot, .relief") ?? viewNamed(name));
for (const name of READOUTS) elements.set(name, viewNamed(name));
for (const name of CONTROLS) elements.set(name, one(`[data-part="${name}"]`));

// Printed digits never appear without the warning that they are too few. The boxes' painter shows that.
const cautions = [one(".boxes"), one("#fidelity")];
/** @type {Record<string, HTMLElement[] | undefined>} What goes to the stage along with a part. */
const COMPANIONS = { transfer: cautions, equation: cautions, diagram: [viewNamed("diagram_note")] };

/** @type {Map<HTMLElement, Comment>} Each element on the stage, and what marks its place in the workbench. */
const borrowed = new Map();

/**
 * Disables or enables a plot's title. It may be a list of other views, which a step does not offer.
 * @param {HTMLElement} element
 * @param {boolean} locked
 */
function lockTitle(element, locked) {
  for (const title of all("select.title", element)) title.toggleAttribute("disabled", locked);
}

/**
 * Puts everything on the stage back in its place, and then moves these elements to the stage.
 * @param {HTMLElement[]} wanted
 */
function borrow(wanted) {
  for (const [element, place] of borrowed) {
    place.replaceWith(element);
    lockTitle(element, false);
  }
  borrowed.clear();
  for (const element of wanted) {
    const place = document.createComment("");
    element.replaceWith(place);
    borrowed.set(element, place);
    lockTitle(element, true);
    exhibits.append(element);
  }
}

/**
 * Returns the height in rem that these parts need.
 * @param {string[]} names
 */
function roomFor(names) {
  const count = (/** @type {string[]} */ kind) => names.filter((name) => kind.includes(name)).length;
  // Letters come with their formula.
  const formula = names.includes("letters") ? ROOM.readout : 0;
  return (
    formula + ROOM.picture * count(PICTURES) + ROOM.readout * count(READOUTS) + ROOM.control * count(CONTROLS)
  );
}

/**
 * Returns the elements to put on the stage for these parts, in order and each once, with the sound bar last.
 * @param {string[]} names
 */
function elementsFor(names) {
  // Read-outs go last. Where room runs short it is they that scroll away, and never a control.
  const ordered = [PICTURES, CONTROLS, READOUTS].flatMap((kind) =>
    names.filter((name) => kind.includes(name)),
  );
  const parts = ordered.flatMap((name) => {
    const element = elements.get(name);
    // The coefficient boxes have one painter, so they travel together.
    return element ? [element.closest(".boxes") ?? element, ...(COMPANIONS[name] ?? [])] : [];
  });
  return [...new Set(/** @type {HTMLElement[]} */ (parts)), one("#sound")];
}

/** @type {string | null} What the page was last arranged for. */
let arranged = null;

function arrange() {
  // A plot that is hidden takes no room.
  const names = stageParts().filter((name) => !doc[/** @type {Key} */ (`hide_${name}`)]);
  const arrangement = `${isStaged()} ${names}`;
  if (arrangement === arranged) return;
  arranged = arrangement;
  borrow(isStaged() ? elementsFor(names) : []);
  for (const [name, element] of elements) {
    element.classList.toggle("on-stage", names.includes(name));
    element.classList.toggle("pictured", names.includes(name) && PICTURES.includes(name));
  }
  for (const region of workbench) region.toggleAttribute("data-offstage", isStaged());
  show(exhibits, isStaged());
  app.classList.toggle("staged", isStaged());
  const hasPicture = names.some((name) => PICTURES.includes(name));
  app.classList.toggle("with-picture", hasPicture);
  setAttributes(app, { "data-stage": names.join(" ") });
  app.style.setProperty("--exhibits", `${roomFor(names)}rem`);
}

watch(arrange);
arrange();
