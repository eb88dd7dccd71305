// Brings the parts that a step names from the workbench to its stage, and takes them back.
// They are moved and not copied, so each stays bound to its setting and its painter.
import { all, one, setAttributes, show } from "../core/dom.mjs";
import { CONTROLS, PICTURES, READOUTS } from "../core/generated.mjs";
import { isStaged, stageParts } from "../core/stage.mjs";
import { doc, watch } from "../core/state.mjs";

// The height in rem that a small screen keeps for each kind of part.
const ROOM = { picture: 9, readout: 3.25, control: 2.9 };
const [app, exhibits] = [one("#app"), one("#exhibits")];
const workbench = all(".views, .cards, .foot");

/** @param {string} name */
const viewNamed = (name) => one(`#${name}.graph, [data-view="${name}"]`);

/** @type {Map<string, HTMLElement>} */
const elements = new Map();
for (const name of PICTURES) elements.set(name, viewNamed(name).closest(".plot, .relief") ?? viewNamed(name));
for (const name of READOUTS) elements.set(name, viewNamed(name));
for (const name of CONTROLS) elements.set(name, one(`[data-part="${name}"]`));

// Printed digits never appear without the warning that they are too few. The boxes' painter shows that.
const cautions = [one(".boxes"), one("#fidelity")];
/** @type {Record<string, HTMLElement[] | undefined>} */
const ESCORTS = { transfer: cautions, equation: cautions, diagram: [viewNamed("diagram_note")] };

/** @type {Map<HTMLElement, Comment>} Each element on the stage, and what marks its place in the workbench. */
const borrowed = new Map();

/**
 * @param {HTMLElement} element
 * @param {boolean} locked a plot's title is a list of other views, which a step does not offer
 */
function lockTitle(element, locked) {
  for (const title of all("select.title", element)) title.toggleAttribute("disabled", locked);
}

/** @param {HTMLElement[]} wanted */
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

/** @param {string[]} names */
function roomFor(names) {
  const count = (/** @type {string[]} */ kind) => names.filter((name) => kind.includes(name)).length;
  // Letters come with their formula.
  const formula = names.includes("letters") ? ROOM.readout : 0;
  return (
    formula + ROOM.picture * count(PICTURES) + ROOM.readout * count(READOUTS) + ROOM.control * count(CONTROLS)
  );
}

/** @type {string | null} */
let arranged = null;

function arrange() {
  // A plot that is hidden takes no room.
  const names = stageParts().filter((name) => !doc[/** @type {Key} */ (`hide_${name}`)]);
  const wish = `${isStaged()} ${names}`;
  if (wish === arranged) return;
  arranged = wish;
  // Where room runs short it is a read-out that scrolls away, and never a control.
  const ordered = [PICTURES, CONTROLS, READOUTS].flatMap((kind) =>
    names.filter((name) => kind.includes(name)),
  );
  const parts = ordered.flatMap((name) => {
    const element = elements.get(name);
    // The coefficient boxes have one painter, so they travel together.
    return element ? [element.closest(".boxes") ?? element, ...(ESCORTS[name] ?? [])] : [];
  });
  borrow(isStaged() ? [...new Set(/** @type {HTMLElement[]} */ (parts)), one("#sound")] : []);
  for (const [name, element] of elements) {
    element.classList.toggle("on-stage", names.includes(name));
    element.classList.toggle("pictured", names.includes(name) && PICTURES.includes(name));
  }
  for (const region of workbench) region.toggleAttribute("data-offstage", isStaged());
  show(exhibits, isStaged());
  app.classList.toggle("staged", isStaged());
  app.classList.toggle(
    "with-picture",
    names.some((name) => PICTURES.includes(name)),
  );
  setAttributes(app, { "data-stage": names.join(" ") });
  app.style.setProperty("--exhibits", `${roomFor(names)}rem`);
}

watch(arrange);
arrange();
