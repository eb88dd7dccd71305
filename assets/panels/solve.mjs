// Solve's boxes, as stores for its callbacks. Nothing is asked of the server while the panel is closed.

import { act, ask, newestWins } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { all, closest, input, one } from "../core/dom.mjs";
import { complain } from "../core/messages.mjs";
import { change, differs, doc, moving, pick, same, watch } from "../core/state.mjs";
import { fitView } from "../plane/viewport.mjs";
import "./givens.mjs";
import "./questions.mjs";

const [TYPING_MS, ROUNDS] = [150, 99999];
const [entry, kind, level] = ["#problem", "#practice-kind", "#practice-level"].map(input);
/** @type {Key[]} */
const FILTER = ["zeros", "poles", "gain", "delay", "roc"];
let [typing, turn, placing] = [0, 0, false];
/** The letters' values that the sheet was last worked at. */
let workedAt = "";

/** @param {boolean} replace whether the problem's filter takes the place of the one on the plane */
function work(replace) {
  workedAt = doc.letters;
  entry.value = doc.problem || entry.value;
  if (doc.practice) [kind.value, level.value] = [doc.practice, String(doc.level)];
  store("problem-typed", entry.value);
  store("problem-asked", { replace, turn: ++turn });
}

commands.solve = () => {
  const problem = entry.value.trim();
  if (problem === doc.problem) work(true);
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

const filterOf = () => pick(doc, FILTER);
/** The filter that the problem was last written from, if it follows the plane. */
let written = filterOf();

const follow = newestWins(async () => {
  written = filterOf();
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
  clearTimeout(typing);
  typing = setTimeout(() => store("problem-typed", entry.value), TYPING_MS);
});
entry.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey) return;
  event.preventDefault();
  commands.solve("", event);
});
for (const box of all(".answer input"))
  box.addEventListener("keydown", (event) => event.key === "Enter" && commands.check("", event));

/** A class's answers are marked when they are revealed, and at no other time. */
const markStep = () => store("step-attempt", { text: doc.revealed ? doc.attempt : "", turn: ++turn });

export function startSolve() {
  if (doc.revealed) markStep();
  watch((previous) => {
    const [open, wasOpen] = [doc, previous].map(({ panel }) => panel === "solve");
    if (differs(previous, "poll", "revealed") || (previous.attempt && !doc.attempt)) markStep();
    if (wasOpen && !open) change({ picture: "", drawn: "" }, { step: false });
    // A filter that is moved is no longer the problem's, so it gets its own plots and words back.
    const hasLeft = doc.formula ? differs(previous, "formula") : differs(previous, "formula", ...FILTER);
    if (hasLeft && !differs(previous, "drawn", "picture") && !placing) change({ drawn: "" }, { step: false });
    if (!doc.working_plane || !previous.working_plane) written = filterOf();
    else if (open && !moving() && !same(written, filterOf())) follow();
    const lettersRest =
      doc.picture && doc.formula && !doc.pull && !moving() && !placing && !doc.working_plane;
    if (open && lettersRest && workedAt !== doc.letters && !differs(previous, "problem")) work(false);
    if (!open || (wasOpen && !differs(previous, "problem"))) return;
    /** @type {HTMLDialogElement} */ (one("#open-box")).close();
    work(differs(previous, "problem") && !differs(previous, "poles", "zeros", "formula"));
    if (!doc.problem) entry.focus();
  });
  if (doc.panel === "solve") work(false);
}
