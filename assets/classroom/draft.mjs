// The "draft" is the lesson that is being written, which the browser stores. components/lessons/drafts.py has
// its shape. Each step has a link, its "setup", for the screen that it starts from.

import { act } from "../core/actions.mjs";
import { DEFAULTS, PERSONAL_KEYS } from "../core/generated.mjs";
import { linkFor } from "../core/link.mjs";
import { change, doc, pick } from "../core/state.mjs";
import { storageItem } from "../core/storage.mjs";

// The document's title can be no longer.
const LONGEST_TITLE = 120;

const saved = storageItem("draft");
/** Scenes are an older stored format: steps with no text. */
const oldScenes = storageItem("scenes");
const selectedIndex = storageItem("scene", "sessionStorage");
/** The lesson's name under which the draft was last previewed. */
const previewed = storageItem("previewed", "sessionStorage");

/**
 * Returns the stored draft. With none, it makes one from any stored scenes.
 * @returns {{version: number, title: string, header?: object, steps: Payload[]}}
 */
export const draft = () => saved.get() ?? { version: 1, title: "", steps: oldScenes.get()?.scenes ?? [] };

/** @param {(draft: Payload) => unknown} edit */
export function editDraft(edit) {
  const edited = draft();
  edit(edited);
  saved.set(edited);
}

/** Returns whether the open lesson is this browser's own draft. */
export const isPreview = () => Boolean(doc.written) && doc.lesson === previewed.get();

/** Returns the index of the step that is shown or edited, or −1 if none is. */
export function stepIndex() {
  const isShownAsLesson = isPreview() && doc.panel !== "write";
  const index = isShownAsLesson ? doc.step - 1 : (selectedIndex.get() ?? -1);
  return Math.min(index, draft().steps.length - 1);
}

/** @param {number} index */
export const selectStep = (index) => selectedIndex.set(index);

/**
 * Returns what is on screen as a link for a step, without any panel, poll or answer.
 * @param {string} [under] a link that this one is laid over; its settings are written even at their defaults
 */
export function screenLink(under = "") {
  // One of the server's lessons may be a step, but the draft cannot hold itself.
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
  const step = draft().steps[index];
  if (!step) return;
  const own = pick(doc, ["panel", ...PERSONAL_KEYS]);
  selectStep(index);
  // "zoom=1" changes nothing, and stands in for a link that is empty.
  const setup = step.link.replace(/&panel=\w*/, "") || "zoom=1";
  const { error } = await act("open_link", { link: `${setup}&panel=${doc.panel}` });
  if (!error) change({ ...own, title: step.title.slice(0, LONGEST_TITLE) }, { step: false });
}

/**
 * Opens a step as a student will see it. Resolves to whether that worked.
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
 * Shows a step for the clicker: as a lesson if it has text or a question, and otherwise only its setup.
 * @param {number} index
 */
export function showStep(index) {
  const step = draft().steps[index];
  return step?.text || step?.asks ? preview(index) : showSetup(index);
}
