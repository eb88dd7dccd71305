// Hold the document, which is the filter and every setting, with its undo history. `change` is the only way
// to alter it. The link, the frames and the classroom follow it through `watch`.
//
// - A gesture is a drag, or a key held down. All its changes make one undo step.
// - A motion is anything that changes the document many times a second: a gesture or a sweep, say.
// - A fleeting key, such as the zoom or the selection, makes no undo step.

import { configuration, runGuarded } from "./dom.mjs";
import { DEFAULTS, FLEETING_KEYS, STEP_KEYS } from "./generated.mjs";

const MAX_UNDO_STEPS = 1000;
const FIXED_BY_A_FORMULA = ["zeros", "poles", "gain", "delay", "hold"];

export const KEYS = /** @type {Key[]} */ (Object.keys(DEFAULTS));

/** @type {Doc} Never changed in place: each change makes a new one. */
export let doc = configuration.first;
/** @type {Doc[]} */
const past = [];
/** @type {Doc[]} */
const future = [];
/** @type {((previous: Doc) => void)[]} */
const listeners = [];
/** @type {Doc | null} The document as it was when the present drag began. */
let beforeGesture = null;
/** @type {Set<string>} The names of the motions that are going on. */
const motions = new Set();

/**
 * Calls `listener` after every change, and whenever motion stops.
 * @param {(previous: Doc) => void} listener
 */
export const watch = (listener) => listeners.push(listener);
export const moving = () => motions.size > 0;
export const inGesture = () => beforeGesture !== null;
/**
 * Returns whether any of these keys has changed since the document `previous`.
 * @type {(previous: Doc, ...keys: Key[]) => boolean}
 */
export const differs = (previous, ...keys) => keys.some((key) => doc[key] !== previous[key]);
/**
 * Returns whether the lesson, its step or the challenge has changed since the document `previous`.
 * @param {Doc} previous
 */
export const stepChanged = (previous) => differs(previous, ...STEP_KEYS);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

/**
 * Returns whether two values are equal by content.
 * @param {unknown} a
 * @param {unknown} b
 * @returns {boolean}
 */
export function same(a, b) {
  if (a === b) return true;
  // A drag leaves most of a long list of roots as the very same points.
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => same(each, b[index]));
  return typeof a === "object" && JSON.stringify(a) === JSON.stringify(b);
}

/** @type {(source: Changes, keys: Key[]) => Changes} */
export const pick = (source, keys) => Object.fromEntries(keys.map((key) => [key, source[key]]));

/** @param {Doc} source */
export function withoutDefaults(source) {
  const keys = KEYS.filter((key) => source[key] !== DEFAULTS[key]);
  return pick(source, keys);
}

/** @param {Doc} previous */
function notify(previous) {
  for (const listener of listeners) runGuarded(() => listener(previous));
}

/**
 * Adds an undo step that leads back to `before`, unless only fleeting keys have changed.
 * @param {Doc} before
 */
function remember(before) {
  if (KEYS.every((key) => FLEETING_KEYS.includes(key) || same(doc[key], before[key]))) return;
  past.push(before);
  if (past.length > MAX_UNDO_STEPS) past.shift();
  future.length = 0;
}

/**
 * Returns the root that `doc.selected` names, as "pole0" or "zero2" does, or null if there is none.
 * @returns {{kind: RootKind, index: number} | null}
 */
export function selectedRoot() {
  const [, kind, index] = doc.selected.match(/(\D+)(\d+)/) ?? [];
  return kind ? { kind: kind === "pole" ? "poles" : "zeros", index: Number(index) } : null;
}

/**
 * Applies changes to the document, and tells the listeners if anything differs.
 * @param {Changes} changes
 * @param {{step?: boolean}} [options] `step: false` makes no undo step, for changes that are not the user's
 */
export function change(changes, { step = true } = {}) {
  const changedKeys = KEYS.filter((key) => key in changes && !same(doc[key], changes[key]));
  if (!changedKeys.length) return;
  const previous = doc;
  doc = { ...doc, ...pick(changes, changedKeys) };
  // A filter that is edited in any other way is no longer that of its formula.
  if (!("formula" in changes) && changedKeys.some((key) => FIXED_BY_A_FORMULA.includes(key)))
    doc.formula = "";
  if (previous.formula && !doc.formula) Object.assign(doc, { letters: "", letter: "", pull: null });
  const selected = selectedRoot();
  if (selected && !doc[selected.kind][selected.index]) doc.selected = "";
  if (step && !beforeGesture) remember(previous);
  notify(previous);
}

/**
 * Records that a motion has started or stopped.
 * @param {string} name
 * @param {boolean} active
 */
export function setMotion(name, active) {
  if (active) motions.add(name);
  else if (motions.delete(name)) notify(doc);
}

/** Starts a gesture, unless one is going on. Everything from here to `endGesture` is one undo step. */
export function beginGesture() {
  beforeGesture ??= doc;
  setMotion("gesture", true);
}

/** @param {{abandon?: boolean}} [options] `abandon` puts back the document from before the gesture */
export function endGesture({ abandon = false } = {}) {
  if (!beforeGesture) return;
  if (abandon) change(beforeGesture);
  remember(beforeGesture);
  beforeGesture = null;
  setMotion("gesture", false);
}

/**
 * Undoes or redoes: restores the last document of `from`, and puts the present one on `to`.
 * @param {Doc[]} from
 * @param {Doc[]} to
 */
function travel(from, to) {
  if (beforeGesture) return;
  const target = from.pop();
  if (!target) return;
  to.push(doc);
  const previous = doc;
  // Fleeting keys stay as they are, unless the stage changes: it needs the tab and the probe that it came
  // with.
  const keys = target.stage === doc.stage ? KEYS.filter((key) => !FLEETING_KEYS.includes(key)) : KEYS;
  change(pick(target, keys), { step: false });
  // Even if the document is the same, the Undo and Redo buttons may have to change.
  if (doc === previous) notify(doc);
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
