// On a phone the toolbar is one row, and its Menu button unfolds the rest.
import { commands } from "../core/bindings.mjs";
import { closest, one, setAttributes } from "../core/dom.mjs";

const toolbar = one(".toolbar");
const button = one("#more");

/** @param {boolean} open */
function setUnfolded(open) {
  toolbar.classList.toggle("unfolded", open);
  setAttributes(button, { "aria-expanded": open });
}

commands.menu = () => setUnfolded(!toolbar.classList.contains("unfolded"));

document.addEventListener("pointerdown", (event) => {
  if (!closest(event, ".toolbar")) setUnfolded(false);
});
toolbar.addEventListener("click", (event) => {
  // Undo and Redo leave it open, since they may be pressed again. So does a menu, which hangs from it.
  if (closest(event, "button:not(#more, #redo, #undo)")) setUnfolded(false);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") setUnfolded(false);
});
