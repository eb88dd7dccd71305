// The Lessons panel: enter and leave lessons, paint a step's checklist, play Show me, and keep the progress.
// A "step" is one screen of a lesson, a challenge, or a plain question.

import { act, ask } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { all, closest, configuration, make, one, setAttributes, setText, show } from "../core/dom.mjs";
import { DEFAULTS, PERSONAL_KEYS } from "../core/generated.mjs";
import { complain, speak } from "../core/messages.mjs";
import { isStaged } from "../core/stage.mjs";
import {
  beginGesture,
  change,
  doc,
  endGesture,
  inGesture,
  moving,
  pick,
  stepChanged,
  watch,
} from "../core/state.mjs";
import { storageItem } from "../core/storage.mjs";
import { definePainter } from "../core/views.mjs";
import { KINDS } from "../plane/roots.mjs";

// Show me takes this long to move these keys to the solution.
const GLIDE_MS = 700;
/** @type {Key[]} */
const GLIDING = ["zeros", "poles", "gain", "probe_at", "probe_r"];
// A challenge is drawn at random from this many.
const ROUNDS = 9999;
const panel = one(".side-lessons");
/** It holds `{version: 1, done: {lesson: [titles]}}`. Steps go by title, so that one may be inserted. */
const progress = storageItem("progress");
/** The document from before the lesson, which comes back when the lesson is left. */
const ownDocument = storageItem("before-lesson", "sessionStorage");

/**
 * Returns whether a document is at a step.
 * @param {Doc} source
 */
export const atStep = (source) => Boolean(source.lesson || source.challenge || source.prompt);

/**
 * Returns a name that tells one step from another. It is empty where there is no step.
 * @param {Doc} source
 */
export function stepName({ prompt, challenge, level, round, lesson, step }) {
  if (prompt) return prompt;
  if (challenge) return `${challenge} ${level} ${round}`;
  return lesson && `${lesson} ${step}`;
}

/**
 * @param {string} lesson
 * @returns {string[]}
 */
function stepsDone(lesson) {
  const steps = progress.get()?.done?.[lesson];
  return Array.isArray(steps) ? steps : [];
}

function showProgress() {
  for (const link of all("a[data-lesson]")) {
    /** @type {string[][]} Each step's title, and those that it has had. */
    const steps = JSON.parse(link.dataset.titles ?? "[]");
    const done = stepsDone(link.dataset.lesson ?? "");
    const count = steps.filter((titles) => titles.some((title) => done.includes(title))).length;
    const total = steps.length;
    if (count) setText(one(".progress", link), count >= total ? "✓ done" : `${count} of ${total}`);
  }
}

/**
 * Stores that a step is done.
 * @param {string} lesson
 * @param {string} step
 */
function record(lesson, step) {
  if (stepsDone(lesson).includes(step)) return;
  progress.set({ version: 1, done: { ...progress.get()?.done, [lesson]: [...stepsDone(lesson), step] } });
  showProgress();
}

let verdictShown = "";

/** Scrolls to a new verdict, or to the reason for the right answer, which is often out of view. */
function showVerdict() {
  if (moving()) return;
  const verdict = all(".why, .key", panel)
    .filter((each) => each.offsetHeight > 0)
    .at(-1);
  if (verdict && verdict.textContent !== verdictShown) verdict.scrollIntoView({ block: "nearest" });
  verdictShown = verdict?.textContent ?? "";
}

const planVerdict = () => requestAnimationFrame(showVerdict);
new MutationObserver(() => {
  if (!moving()) planVerdict();
}).observe(one(".step"), {
  subtree: true,
  childList: true,
});

/** The step and the width of screen that the height was last measured for. */
let measured = "";

/**
 * Measures the height that a step opens with. A phone keeps that height for a goal, whose words change during
 * a drag.
 */
function keepOpeningHeight() {
  const state = `${stepName(doc)} ${doc.revealed} ${innerWidth}`;
  if (state === measured || !isStaged() || panel.hidden) return;
  measured = state;
  const height = one(".step").offsetHeight + one(".step-foot").offsetHeight;
  one("#app").style.setProperty("--opening-height", `calc(${height}px + 2rem)`);
}

/**
 * @param {HTMLElement} list
 * @param {[string, string, boolean, string][]} rows what is wanted, how it is, whether it is met, advice
 */
function paintChecks(list, rows) {
  while (list.children.length > rows.length) list.lastChild?.remove();
  rows.forEach(([wanted, now, holds, advice], index) => {
    const row = list.children[index] ?? list.appendChild(make("li", {}, make("span"), make("b"), make("em")));
    row.classList.toggle("met", holds);
    for (const [place, text] of [wanted, now, advice].entries()) setText(row.children[place], text);
  });
  show(list, rows.length);
}

/**
 * Returns the classes for the words under a task. They are marked wrong only once the answer is revealed.
 * @param {boolean} met
 */
function verdictClass(met) {
  if (met) return "why right";
  return doc.revealed ? "why wrong" : "";
}

/**
 * Tells the style sheets, and the classroom, what kind of task this is and whether it is met.
 * @param {string} asks such as "goal", "choice" or "nothing"
 * @param {boolean} met
 */
function markTask(asks, met) {
  panel.classList.toggle("met", Boolean(met));
  setAttributes(one("#app"), { "data-task": asks });
  one("#app").classList.toggle("scoring", asks === "goal" && !doc.poll);
}

// What a step asks for, and whether the document meets it.
definePainter(
  "task",
  (element) => {
    const [list, words] = [make("ul", { class: "checks" }), make("p")];
    element.append(list, words);
    let shownMarkup = "";
    let wasMet = false;
    return ({ rows = [], met, words: markup = "", key, lesson, asks = "nothing" }, live) => {
      paintChecks(list, rows);
      if (markup !== shownMarkup) words.innerHTML = markup;
      shownMarkup = markup;
      words.className = markup ? verdictClass(met) : "";
      show(words, markup);
      element.classList.toggle("empty", !markup && !rows.length);
      markTask(asks, met);
      if (!live) {
        planVerdict();
        // Measure once the step's other views have been painted, which is in this same turn.
        queueMicrotask(keepOpeningHeight);
      }
      if (met && !wasMet) speak(words.textContent ?? "");
      wasMet = met;
      if (met && lesson && !live) record(lesson, key);
    };
  },
  { text: true },
);

// With any argument, it goes back to the list of lessons. With none, it closes the panel.
commands.leave = (toList) => {
  const personal = pick(doc, PERSONAL_KEYS);
  const own = atStep(doc) ? { ...DEFAULTS, ...(ownDocument.get() ?? configuration.first), ...personal } : {};
  change({ ...own, panel: toList ? "lessons" : "" });
  one("#lessons").focus();
};
commands.lessons = (_, event) => {
  if (panel.hidden) commands.panel("lessons", event);
  else commands.leave(atStep(doc) ? "lessons" : "", event);
};
commands.challenge = (argument) => {
  const [kind, level] = argument.split(":");
  act("open_link", { link: `challenge=${kind}&level=${level}&round=${Math.ceil(Math.random() * ROUNDS)}` });
};

/**
 * Interpolates between two numbers, or two lists of the same shape. A list of another length jumps to `to`.
 * @param {Payload} from
 * @param {Payload} to
 * @param {number} share from 0 to 1
 * @returns {Payload}
 */
function interpolate(from, to, share) {
  if (!Array.isArray(to)) return from + (to - from) * share;
  if (to.length !== from.length) return to;
  return to.map((part, index) => interpolate(from[index], part, share));
}

commands["show-me"] = async () => {
  const { changes, error } = await ask("solution");
  if (error) return complain(error);
  if (inGesture()) return;
  const from = doc;
  const started = performance.now();
  const gliding = GLIDING.filter((key) => key in changes);
  // A pair must stay a pair on the way, so it glides only if each root stays on its side of the real axis.
  const keepsSides = KINDS.every((kind) =>
    doc[kind].every(([, im], index) => Math.sign(im) === Math.sign(changes[kind][index]?.[1])),
  );
  const duration = matchMedia("(prefers-reduced-motion: reduce)").matches || !keepsSides ? 0 : GLIDE_MS;
  beginGesture();
  while (performance.now() - started < duration) {
    const share = (1 - Math.cos((Math.PI * (performance.now() - started)) / duration)) / 2;
    change(Object.fromEntries(gliding.map((key) => [key, interpolate(from[key], changes[key], share)])));
    await new Promise(requestAnimationFrame);
  }
  change(changes);
  endGesture();
};

// A link in the panel is opened here, and not through the address bar, which may already hold that very link.
panel.addEventListener("click", async (event) => {
  const link = closest(event, 'a[href^="#"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.getAttribute("href") === "#panel=lessons") return commands.leave("lessons", event);
  await act("open_link", { link: link.getAttribute("href") });
  panel.focus({ preventScroll: true });
});
panel.tabIndex = -1;

/** From now on, the document that a step replaces is kept. */
export function startLessons() {
  watch((previous) => {
    if (atStep(doc) && !atStep(previous)) ownDocument.set(previous);
  });
  watch((previous) => {
    if (!stepChanged(previous)) return;
    // On a phone it is the desk that scrolls.
    for (const scroller of [panel, one(".step"), one(".desk")]) scroller.scrollTo(0, 0);
  });
  showProgress();
}
