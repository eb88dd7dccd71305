// Say whether a lesson step is on its stage, and what the student may then touch. The "stage" shows only the
// parts that the step names, in place of the "workbench", which is the ordinary page with all its controls.
// components/lessons/stage.py decides what is on the stage, and panels/stage.mjs puts it there.

import { doc } from "./state.mjs";

// The side panels that leave the stage up. Present is one, since it is opened in front of a class.
const STAGE_PANELS = ["", "lessons", "present"];

export const isStaged = () => Boolean(doc.stage) && !doc.explore && STAGE_PANELS.includes(doc.panel);

/** Returns the names of the parts on the stage. There are none in the workbench. */
export const stageParts = () => (isStaged() ? doc.stage.split(" ") : []);

/** @param {string} part such as "poles" or "probe" */
export const mayTouch = (part) => !isStaged() || stageParts().includes(part);
