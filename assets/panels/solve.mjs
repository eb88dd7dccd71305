// The Solve panel: pass its problem and its answers to Dash callbacks, through stores, and keep the problem
// and the plane in step. Nothing is asked of the server while the panel is closed.
//
// A solved problem may "place" its filter on the plane. With `doc.working_plane` it is the other way round:
// the problem is written from the filter on the plane, and follows it.

import { act, ask, newestWins } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { all, closest, input, one } from "../core/dom.mjs";
import { complain } from "../core/messages.mjs";
import { change, differs, doc, moving, pick, same, watch } from "../core/state.mjs";
import { fitView } from "../plane/viewport.mjs";
import "./givens.mjs";
import "./questions.mjs";

const TYPING_MS = 150;
// A practice problem is drawn at random from this many.
const ROUNDS = 99999;
const entry = input("#problem");
const kind = input("#practice-kind");
const level = input("#practice-level");
/** @type {Key[]} */
const FILTER = ["zeros", "poles", "gain", "delay", "roc"];
let typingTimer = 0;
/** Counts the requests, so that a store changes even when the same thing is asked again. */
let turn = 0;
/** True while the problem's own filter is being put on the plane. */
let placing = false;
/** The letters' values that the sheet was last worked at. */
let workedAt = "";

/**
 * Asks the server for the problem's worksheet.
 * @param {boolean} replace whether the problem's filter takes the place of the one on the plane
 */
function askForSheet(replace) {
  workedAt = doc.letters;
  entry.value = doc.problem || entry.value;
  if (doc.practice) {
    kind.value = doc.practice;
    level.value = String(doc.level);
  }
  store("problem-typed", entry.value);
  store("problem-asked", { replace, turn: ++turn });
}

commands.solve = () => {
  const problem = entry.value.trim();
  if (problem === doc.problem) askForSheet(true);
  else change({ problem, practice: "", working_plane: false });
};
commands.practise = () =>
  act("practise", { kind: kind.value, level: Number(level.value), seed: Math.ceil(Math.random() * ROUNDS) });
commands.place = (json) => {
  const changes = JSON.parse(json);
  if (doc.panel !== "solve") return;
  // Posing the problem was the undo step.
  placing = true;
  change(changes, { step: false });
  placing = false;
  if ("letters" in changes) workedAt = doc.letters;
  if (changes.poles) fitView();
};

const presentFilter = () => pick(doc, FILTER);
/** The filter that the problem was last written from, if it follows the plane. */
let written = presentFilter();

/** Writes the problem again from the filter on the plane. */
const followPlane = newestWins(async () => {
  written = presentFilter();
  const { error, changes } = await ask("solve_this_filter");
  if (error) complain(error);
  else if (doc.working_plane) change(changes, { step: false });
});
commands.check = (name, event) => {
  const box = name ? one(`#${name}-answer`) : closest(event, ".answer");
  if (!box) return;
  const text = /** @type {HTMLInputElement} */ (one("input", box)).value.trim();
  store(box.id.replace("answer", "attempt"), { text, turn: ++turn });
};

entry.addEventListener("input", () => {
  change({ practice: "" }, { step: false });
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => store("problem-typed", entry.value), TYPING_MS);
});
entry.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey) return;
  event.preventDefault();
  commands.solve("", event);
});
for (const box of all(".answer input")) {
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") commands.check("", event);
  });
}

/** Has the typed answer to a class's question marked if it is revealed, and otherwise clears the mark. */
const markStep = () => store("step-attempt", { text: doc.revealed ? doc.attempt : "", turn: ++turn });

/** @param {Doc} previous */
function markIsOutdated(previous) {
  const answerWasCleared = Boolean(previous.attempt) && !doc.attempt;
  return differs(previous, "poll", "revealed") || answerWasCleared;
}

/**
 * Gives a filter that the user has moved its own plots and words back, since it is no longer the problem's.
 * @param {Doc} previous
 */
function releaseMovedFilter(previous) {
  // The roots of a formula move with its letters, and it is still the same formula.
  const hasLeft = differs(previous, "formula") || (!doc.formula && differs(previous, ...FILTER));
  if (hasLeft && !differs(previous, "drawn", "picture") && !placing) change({ drawn: "" }, { step: false });
}

/** Returns whether the problem's letters have come to rest at other values than the sheet was worked at. */
function lettersHaveMoved() {
  if (!doc.picture || !doc.formula || doc.working_plane) return false;
  return !doc.pull && !moving() && !placing && workedAt !== doc.letters;
}

/**
 * Works a problem that is new, or whose panel has just opened.
 * @param {Doc} previous
 */
function startProblem(previous) {
  /** @type {HTMLDialogElement} */ (one("#open-box")).close();
  // A problem that came together with a filter, as by a link or Undo, leaves that filter on the plane.
  askForSheet(differs(previous, "problem") && !differs(previous, "poles", "zeros", "formula"));
  if (!doc.problem) entry.focus();
}

/** @param {Doc} previous */
function onChange(previous) {
  const isOpen = doc.panel === "solve";
  const wasOpen = previous.panel === "solve";
  if (markIsOutdated(previous)) markStep();
  if (wasOpen && !isOpen) change({ picture: "", drawn: "" }, { step: false });
  releaseMovedFilter(previous);
  if (!doc.working_plane || !previous.working_plane) written = presentFilter();
  else if (isOpen && !moving() && !same(written, presentFilter())) followPlane();
  if (!isOpen) return;
  if (lettersHaveMoved() && !differs(previous, "problem")) askForSheet(false);
  if (!wasOpen || differs(previous, "problem")) startProblem(previous);
}

export function startSolve() {
  if (doc.revealed) markStep();
  watch(onChange);
  if (doc.panel === "solve") askForSheet(false);
}
