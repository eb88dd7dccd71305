// On a phone the toolbar is one row, and its Menu button unfolds the rest.
import { commands } from "../core/bindings.mjs";
import { closest, one, setAttributes } from "../core/dom.mjs";

const [toolbar, button] = [one(".toolbar"), one("#more")];

/** @param {boolean} open */
function unfold(open) {
  toolbar.classList.toggle("unfolded", open);
  setAttributes(button, { "aria-expanded": open });
}

commands.menu = () => unfold(!toolbar.classList.contains("unfolded"));

document.addEventListener("pointerdown", (event) => closest(event, ".toolbar") || unfold(false));
// Redo may be pressed again, and a sheet hangs from its own button.
toolbar.addEventListener(
  "click",
  (event) => closest(event, "button:not(#more, #redo, #undo)") && unfold(false),
);
addEventListener("keydown", (event) => event.key === "Escape" && unfold(false));
