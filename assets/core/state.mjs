// The document, and the one function that changes it. Undo, the link and the frames all hang on `change`.
import { configuration, guarded } from "./dom.mjs";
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
/** @type {Set<string>} Whatever is moving now: a drag, a sweep, a followed instructor. */
const motions = new Set();

/**
 * Calls `listener` after every change, and whenever motion stops.
 * @param {(previous: Doc) => void} listener
 */
export const watch = (listener) => listeners.push(listener);
export const moving = () => motions.size > 0;
export const inGesture = () => beforeGesture !== null;
/** @type {(previous: Doc, ...keys: Key[]) => boolean} */
export const differs = (previous, ...keys) => keys.some((key) => doc[key] !== previous[key]);
/** @param {Doc} previous */
export const anotherStep = (previous) => differs(previous, ...STEP_KEYS);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

/**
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
export const withoutDefaults = (source) =>
  pick(
    source,
    KEYS.filter((key) => source[key] !== DEFAULTS[key]),
  );

/** @param {Doc} previous */
function notify(previous) {
  for (const listener of listeners) guarded(() => listener(previous));
}

/** @param {Doc} before */
function remember(before) {
  if (KEYS.every((key) => FLEETING_KEYS.includes(key) || same(doc[key], before[key]))) return;
  past.push(before);
  if (past.length > MAX_UNDO_STEPS) past.shift();
  future.length = 0;
}

/**
 * @param {Changes} changes
 * @param {{step?: boolean}} [options] `step: false` is for changes that the user did not make.
 */
export function change(changes, { step = true } = {}) {
  const real = KEYS.filter((key) => key in changes && !same(doc[key], changes[key]));
  if (!real.length) return;
  const previous = doc;
  doc = { ...doc, ...pick(changes, real) };
  // A filter that is edited in any other way is no longer that of its formula.
  if (!("formula" in changes) && real.some((key) => FIXED_BY_A_FORMULA.includes(key))) doc.formula = "";
  if (previous.formula && !doc.formula) Object.assign(doc, { letters: "", letter: "", pull: null });
  const [, kind, index] = doc.selected.match(/(\D+)(\d+)/) ?? [];
  if (kind && !doc[kind === "pole" ? "poles" : "zeros"][Number(index)]) doc.selected = "";
  if (step && !beforeGesture) remember(previous);
  notify(previous);
}

/**
 * @param {string} name
 * @param {boolean} active
 */
export function setMotion(name, active) {
  if (active) motions.add(name);
  else if (motions.delete(name)) notify(doc);
}

/** Everything from here to `endGesture` is one undo step. */
export function beginGesture() {
  beforeGesture ??= doc;
  setMotion("gesture", true);
}

/** @param {{abandon?: boolean}} [options] */
export function endGesture({ abandon = false } = {}) {
  if (!beforeGesture) return;
  if (abandon) change(beforeGesture);
  remember(beforeGesture);
  beforeGesture = null;
  setMotion("gesture", false);
}

/**
 * @param {Doc[]} from
 * @param {Doc[]} to
 */
function travel(from, to) {
  const target = beforeGesture ? undefined : from.pop();
  if (!target) return;
  to.push(doc);
  const previous = doc;
  // A stage needs the tab and the probe that it was set up with.
  const keys = target.stage === doc.stage ? KEYS.filter((key) => !FLEETING_KEYS.includes(key)) : KEYS;
  change(pick(target, keys), { step: false });
  if (doc === previous) notify(doc);
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
