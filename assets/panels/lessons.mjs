// Entering and leaving lessons, the live checklist, Show me, and progress.
import { act, ask } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { all, closest, configuration, make, one, setAttributes, setText, show } from "../core/dom.mjs";
import { DEFAULTS, PERSONAL_KEYS } from "../core/generated.mjs";
import { complain, speak } from "../core/messages.mjs";
import { isStaged } from "../core/stage.mjs";
import {
  anotherStep,
  beginGesture,
  change,
  doc,
  endGesture,
  inGesture,
  moving,
  pick,
  watch,
} from "../core/state.mjs";
import { kept } from "../core/storage.mjs";
import { definePainter } from "../core/views.mjs";
import { KINDS } from "../plane/roots.mjs";

const GLIDE_MS = 700;
/** @type {Key[]} */
const GLIDING = ["zeros", "poles", "gain", "probe_at", "probe_r"];
const ROUNDS = 9999;
const panel = one(".side-lessons");
/** `{version: 1, done: {lesson: [titles of steps]}}`: by title, so that a step may be inserted. */
const progress = kept("progress");
const ownDocument = kept("before-lesson", "sessionStorage");

/** @param {Doc} source */
export const atStep = (source) => Boolean(source.lesson || source.challenge || source.prompt);

/**
 * Tells one step from another. It is empty where there is no step.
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
    const [count, total] = [
      steps.filter((titles) => titles.some((title) => done.includes(title))).length,
      steps.length,
    ];
    if (count) setText(one(".progress", link), count >= total ? "✓ done" : `${count} of ${total}`);
  }
}

/**
 * @param {string} lesson
 * @param {string} step
 */
function record(lesson, step) {
  if (stepsDone(lesson).includes(step)) return;
  progress.set({ version: 1, done: { ...progress.get()?.done, [lesson]: [...stepsDone(lesson), step] } });
  showProgress();
}

let verdictShown = "";

/** A new verdict, or the reason for the right answer, is often below the fold. */
function showVerdict() {
  if (moving()) return;
  const verdict = all(".why, .key", panel)
    .filter((each) => each.offsetHeight > 0)
    .at(-1);
  if (verdict && verdict.textContent !== verdictShown) verdict.scrollIntoView({ block: "nearest" });
  verdictShown = verdict?.textContent ?? "";
}

const planVerdict = () => requestAnimationFrame(showVerdict);
new MutationObserver(() => moving() || planVerdict()).observe(one(".step"), {
  subtree: true,
  childList: true,
});

let measured = "";

/** A phone keeps for a goal the height that it opens with, since its words change during a drag. */
function keepOpeningHeight() {
  const state = `${stepName(doc)} ${doc.revealed} ${innerWidth}`;
  if (state === measured || !isStaged() || panel.hidden) return;
  measured = state;
  const height = one(".step").offsetHeight + one(".step-foot").offsetHeight;
  one("#app").style.setProperty("--opening-height", `calc(${height}px + 2rem)`);
}

/**
 * @param {HTMLElement} list
 * @param {[string, string, boolean, string][]} rows what is wanted, how it is now, whether that will do, and advice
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

definePainter(
  "task",
  (element) => {
    const [list, words] = [make("ul", { class: "checks" }), make("p")];
    element.append(list, words);
    let [said, wasMet] = ["", false];
    return ({ rows = [], met, words: markup = "", key, lesson, asks = "nothing" }, live) => {
      paintChecks(list, rows);
      if (markup !== said) words.innerHTML = markup;
      said = markup;
      const isMarked = markup && (met || doc.revealed);
      words.className = isMarked ? `why ${met ? "right" : "wrong"}` : "";
      show(words, markup);
      element.classList.toggle("empty", !markup && !rows.length);
      panel.classList.toggle("met", Boolean(met));
      setAttributes(one("#app"), { "data-task": asks });
      one("#app").classList.toggle("scoring", asks === "goal" && !doc.poll);
      if (!live) planVerdict();
      // The step's other views are painted in this same turn.
      if (!live) queueMicrotask(keepOpeningHeight);
      if (met && !wasMet) speak(words.textContent ?? "");
      wasMet = met;
      if (met && lesson && !live) record(lesson, key);
    };
  },
  { text: true },
);

commands.leave = (next) => {
  const personal = pick(doc, PERSONAL_KEYS);
  const own = atStep(doc) ? { ...DEFAULTS, ...(ownDocument.get() ?? configuration.first), ...personal } : {};
  change({ ...own, panel: next ? "lessons" : "" });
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
 * @param {Payload} from
 * @param {Payload} to
 * @param {number} share
 * @returns {Payload} what lies between two numbers, or two lists of the same shape
 */
function between(from, to, share) {
  if (Array.isArray(to))
    return to.length === from.length ? to.map((part, index) => between(from[index], part, share)) : to;
  return from + (to - from) * share;
}

commands["show-me"] = async () => {
  const { changes, error } = await ask("solution");
  if (error) return complain(error);
  if (inGesture()) return;
  const [from, started] = [doc, performance.now()];
  const gliding = GLIDING.filter((key) => key in changes);
  // On the way between two real filters, a pair must stay a pair.
  const alike = KINDS.every((kind) =>
    doc[kind].every(([, im], index) => Math.sign(im) === Math.sign(changes[kind][index]?.[1])),
  );
  const duration = matchMedia("(prefers-reduced-motion: reduce)").matches || !alike ? 0 : GLIDE_MS;
  beginGesture();
  while (performance.now() - started < duration) {
    const share = (1 - Math.cos((Math.PI * (performance.now() - started)) / duration)) / 2;
    change(Object.fromEntries(gliding.map((key) => [key, between(from[key], changes[key], share)])));
    await new Promise(requestAnimationFrame);
  }
  change(changes);
  endGesture();
};

// Not through the address bar: the link may be the one that it already holds.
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
  watch((previous) => atStep(doc) && !atStep(previous) && ownDocument.set(previous));
  watch((previous) => {
    if (!anotherStep(previous)) return;
    // On a phone it is the desk that scrolls.
    for (const scroller of [panel, one(".step"), one(".desk")]) scroller.scrollTo(0, 0);
  });
  showProgress();
}
