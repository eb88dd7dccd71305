// The lesson that is being written, kept in the browser. components/lessons/drafts.py has its shape.

import { act } from "../core/actions.mjs";
import { DEFAULTS, PERSONAL_KEYS } from "../core/generated.mjs";
import { linkFor } from "../core/link.mjs";
import { change, doc, pick } from "../core/state.mjs";
import { kept } from "../core/storage.mjs";

const [saved, oldScenes] = [kept("draft"), kept("scenes")];
const [place, previewed] = [kept("scene", "sessionStorage"), kept("previewed", "sessionStorage")];

/** @returns {{version: number, title: string, header?: object, steps: Payload[]}} stored scenes become steps with no text */
export const draft = () => saved.get() ?? { version: 1, title: "", steps: oldScenes.get()?.scenes ?? [] };

/** @param {(draft: Payload) => unknown} edit */
export function editDraft(edit) {
  const edited = draft();
  edit(edited);
  saved.set(edited);
}

export const isPreview = () => Boolean(doc.written) && doc.lesson === previewed.get();

/** The step that is shown or edited; −1 if none is. */
export const stepIndex = () =>
  Math.min(
    isPreview() && doc.panel !== "write" ? doc.step - 1 : (place.get() ?? -1),
    draft().steps.length - 1,
  );

/** @param {number} index */
export const selectStep = (index) => place.set(index);

/**
 * What is on screen, as a link. One of the server's lessons may be a step, but the draft cannot hold itself.
 * @param {string} [under] a link that this one is laid over, whose settings it must put back to their defaults
 */
export function screenLink(under = "") {
  const outside = doc.written ? { lesson: "", written: "", step: 1 } : {};
  const unasked = {
    panel: DEFAULTS.panel,
    poll: false,
    revealed: false,
    explore: false,
    answer: -1,
    attempt: "",
    title: "",
  };
  const keys = /** @type {Key[]} */ ([...new URLSearchParams(under.split("#").pop()).keys()]);
  return linkFor({ ...doc, ...outside, ...unasked }, keys);
}

/**
 * Puts on screen what a step starts from.
 * @param {number} index
 */
export async function showSetup(index) {
  const [step, own] = [draft().steps[index], pick(doc, ["panel", ...PERSONAL_KEYS])];
  if (!step) return;
  selectStep(index);
  const link = `${step.link.replace(/&panel=\w*/, "") || "zoom=1"}&panel=${doc.panel}`;
  if (!(await act("open_link", { link })).error)
    change({ ...own, title: step.title.slice(0, 120) }, { step: false });
}

/**
 * Opens a step as a student will see it.
 * @param {number} index
 */
export async function preview(index) {
  const { link } = await act("write_lesson", { draft: draft() });
  if (!link) return false;
  selectStep(index);
  previewed.set(new URLSearchParams(link).get("lesson"));
  return !(await act("open_link", { link: `${link}&step=${index + 1}` })).error;
}

/**
 * For the clicker. A step that says nothing needs no panel.
 * @param {number} index
 */
export function showStep(index) {
  const step = draft().steps[index];
  return step?.text || step?.asks ? preview(index) : showSetup(index);
}
