// Whether a lesson step has the screen to itself, and what it then lets the hand touch.
// components/lessons/stage.py decides what is on the stage, and panels/stage.mjs puts it there.
import { doc } from "./state.mjs";

// Present is opened in front of a class, so the workbench must not appear behind it.
const STAGE_PANELS = ["", "lessons", "present"];

export const isStaged = () => Boolean(doc.stage) && !doc.explore && STAGE_PANELS.includes(doc.panel);

/** The names of the parts on the stage. There are none in the workbench. */
export const stageParts = () => (isStaged() ? doc.stage.split(" ") : []);

/** @param {string} part such as "poles" or "probe" */
export const mayTouch = (part) => !isStaged() || stageParts().includes(part);
