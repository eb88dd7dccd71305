// The instructor's commands for a question put to the class: ask it, show how the votes are split, ask again
// for a second "round", and reveal the answer. The clicker's forward key goes through these in turn.

import { act, ask } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { all, input, one, show } from "../core/dom.mjs";
import { DEFAULTS } from "../core/generated.mjs";
import { complain } from "../core/messages.mjs";
import { change, differs, doc, watch, withoutDefaults } from "../core/state.mjs";
import { randomToken, storageItem } from "../core/storage.mjs";
import { atStep, stepName } from "../panels/lessons.mjs";
import { askFromDraft } from "./editor.mjs";
import { announce, fetchTally, onRoomChange, tallies } from "./lead.mjs";
import { ownRoom } from "./room.mjs";

/** Whether the clicker stops to show the votes, and to ask again. The instructor may leave either out. */
const habits = storageItem("clicker");
const habitBoxes = { votes: input("#clicker-votes"), again: input("#clicker-again") };
const split = one("#split");
let busy = false;

/**
 * Returns a command that is ignored while another of its kind is running. A clicker may bounce, and the
 * second press must not overtake the first.
 * @param {(argument: string) => Promise<unknown>} work
 */
const oneAtATime = (work) => async (/** @type {string} */ argument) => {
  if (busy) return;
  busy = true;
  await work(argument).finally(() => {
    busy = false;
  });
};

/** Puts the question back on screen, since the instructor may have gone on while the class worked. */
function backToQuestion() {
  if (!doc.poll || doc.explore) change({ ...DEFAULTS, ...ownRoom()?.question.document });
  change({ panel: "" });
}

async function askFirst() {
  if (doc.panel === "write" || !atStep(doc)) {
    const isOnScreen = await askFromDraft();
    if (!isOnScreen) return;
  }
  const { changes, error, ...form } = await ask("question_form");
  if (error || !ownRoom()) return complain(error ?? "Open a room first: press Present.");
  change(changes);
  const question = { id: randomToken(), document: withoutDefaults(doc), revealed: false, round: 1 };
  announce({
    question,
    form,
    past: tallies(),
    rounds: [],
    tally: null,
    showing: false,
    asked: stepName(doc),
  });
}

async function askAgain() {
  await fetchTally();
  const room = ownRoom();
  if (!room?.question) return;
  const { document, round = 1 } = room.question;
  change({ ...DEFAULTS, ...document });
  announce({
    question: { id: randomToken(), document, revealed: false, round: round + 1 },
    past: tallies(),
    rounds: room.tally ? [...(room.rounds ?? []), room.tally] : room.rounds,
    tally: null,
    showing: false,
  });
}

commands.ask = oneAtATime((again) => (again ? askAgain() : askFirst()));

commands.votes = () => {
  const room = ownRoom();
  if (!room?.question) return;
  backToQuestion();
  announce({ showing: !room.showing, wasShown: room.question.id });
};

commands.reveal = oneAtATime(async () => {
  if (!ownRoom()?.question) return;
  backToQuestion();
  if ((await act("reveal", { solved: true })).error) return;
  announce({ question: { ...ownRoom()?.question, revealed: true } });
});

commands.unask = () => {
  // A plain question takes its stage away with it. A lesson's step keeps its own.
  const stage = doc.prompt ? "" : doc.stage;
  change({ poll: false, revealed: false, crowd: "", prompt: "", goal: "", stage });
  announce({ question: null, tally: null, rounds: [], past: tallies(), showing: false });
};

/** Returns the id of the button that the clicker's forward key presses, or "" if it goes to the next step. */
export function nextInPoll() {
  const room = ownRoom();
  if (!room) return "";
  const { question } = room;
  if (!question) {
    const asksSomething = atStep(doc) && one("#app").dataset.task !== "nothing";
    return asksSomething && doc.answer < 0 && room.asked !== stepName(doc) ? "ask" : "";
  }
  if (question.revealed) return "";
  if (question.round > 1) return "reveal";
  if (habitBoxes.votes.checked && room.wasShown !== question.id) return "votes";
  return habitBoxes.again.checked ? "again" : "reveal";
}

/**
 * Returns the class's roots, marked or not, if they are to be drawn.
 * That is only over the question they answer.
 * @param {Payload} results
 * @param {boolean} [showing]
 */
function crowdToDraw(results, showing) {
  if (doc.revealed) return results?.crowd;
  return doc.poll && showing ? results?.unmarked : "";
}

function render() {
  const { question, showing, tally } = ownRoom() ?? {};
  const isOpen = question && !question.revealed;
  show(one("#ask"), !question);
  show(one("#votes"), isOpen);
  one("#votes").textContent = showing ? "Hide the votes" : "Show the votes";
  show(one("#again"), question);
  show(one("#reveal"), isOpen);
  show(one("#unask"), question);
  show(one("#onwards"), question?.revealed && doc.lesson);
  const next = nextInPoll() || (question ? "onwards" : "");
  for (const button of all("#leading button:not(.quiet)"))
    button.className = button.id === next ? "primary" : "outlined";
  if (ownRoom()) change({ crowd: crowdToDraw(tally?.results, showing) || "" }, { step: false });
}

for (const [name, box] of Object.entries(habitBoxes)) {
  box.checked = habits.get()?.[name] ?? true;
  box.addEventListener("change", () => {
    habits.set({ ...habits.get(), [name]: box.checked });
    render();
  });
}

onRoomChange(render);
new MutationObserver(render).observe(one("#app"), { attributeFilter: ["data-task"] });
watch((previous) => {
  // The class can see this screen, so the instructor's own view of the votes closes with its panel.
  if (differs(previous, "panel")) split.removeAttribute("open");
  if (differs(previous, "crowd")) one("#app").classList.toggle("crowded", Boolean(doc.crowd));
  if (differs(previous, "lesson", "step", "poll")) render();
});
