// The questions of a worksheet in Solve. Each asks the server, through a Dash store, to mark its answer or to
// work out its steps. A question's "place" is its number on the sheet.

import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { all, closest, one } from "../core/dom.mjs";
import { complain } from "../core/messages.mjs";
import { doc } from "../core/state.mjs";

const sheet = one("#solution");
/** Counts the requests, so that a store changes even when the same thing is asked again. */
let turn = 0;
/** The question that was worked last, and how many of its steps were shown. */
let last = { name: "", steps: 0 };

/** @param {HTMLElement} question */
const request = (question) => ({
  problem: doc.problem,
  // The values that its title was written for.
  letters: one("[data-letters]", sheet).dataset.letters,
  place: Number(question.dataset.place),
  turn: ++turn,
});

/**
 * Opens the first `count` steps of a question's working.
 * @param {Element} question
 * @param {number} count
 */
function showSteps(question, count) {
  for (const step of all("details.step", question).slice(0, count)) step.setAttribute("open", "");
}

commands["check-question"] = (_, event) => {
  const question = closest(event, ".question");
  if (!question) return;
  const text = /** @type {HTMLInputElement} */ (one(".answer input", question)).value.trim();
  if (text) store("question-tried", { ...request(question), text });
  else one(".marking", question).replaceChildren();
};
commands["work-out"] = (_, event) => {
  const question = closest(event, ".question");
  if (!question) return;
  last = { name: question.dataset.question ?? "", steps: 1 };
  store("question-opened", request(question));
};
commands["all-steps"] = (_, event) => {
  const question = closest(event, ".question");
  if (question) showSteps(question, Infinity);
};
// The server's answer to either request: markup for one slot of a question.
commands.fill = (json, event) => {
  const { busy, problem: asked, place, slot, markup, changes } = JSON.parse(json);
  if (busy) complain(busy);
  const question = sheet.querySelector(`[data-place="${place}"]`);
  if (!question || asked !== doc.problem) return;
  one(`.${slot}`, question).innerHTML = markup;
  if (slot !== "working-out") return;
  showSteps(question, last.steps);
  // The button that had the focus is gone.
  if (document.activeElement === document.body && !doc.working_plane && !doc.formula)
    all("details.step:not([open]) > summary", question)[0]?.focus({ preventScroll: true });
  commands.place(JSON.stringify(changes), event);
};

sheet.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && closest(event, ".answer input")) commands["check-question"]("", event);
});
sheet.addEventListener(
  "toggle",
  (event) => {
    const question = closest(event, "details.step")?.closest(".question");
    if (!(question instanceof HTMLElement)) return;
    last = { name: question.dataset.question ?? "", steps: all("details.step[open]", question).length };
    one('[data-command="all-steps"]', question).hidden = !question.querySelector("details.step:not([open])");
  },
  true,
);

/** @type {Map<string, string>} What is typed in each answer box, by its question's place. */
const answers = new Map();
/** The problem that those answers are for. */
let problem = "";

sheet.addEventListener("input", (event) => {
  const place = closest(event, ".question")?.dataset.place;
  if (place && event.target instanceof HTMLInputElement) answers.set(place, event.target.value);
});

/**
 * Puts back the typed answers, and opens the question that was being read. The sheet is drawn anew whenever
 * the plane that it follows is dragged, or a letter is moved.
 */
function restoreReading() {
  const isTheSame = doc.working_plane || problem === doc.problem;
  if (problem !== doc.problem) answers.clear();
  problem = doc.problem;
  for (const [place, text] of answers)
    sheet.querySelector(`[data-place="${place}"] input`)?.setAttribute("value", text);
  const question = isTheSame ? sheet.querySelector(`[data-question="${last.name}"]`) : null;
  if (!(question instanceof HTMLElement)) {
    last = { name: "", steps: 0 };
    return;
  }
  question.setAttribute("open", "");
  question.closest(".more")?.setAttribute("open", "");
  if (question.querySelector("details.step")) showSteps(question, last.steps);
  else store("question-opened", request(question));
}

new MutationObserver(restoreReading).observe(sheet, { childList: true });
