// A student's side of a room: follow the lead, try it alone, answer a question.

import { ask, newestWins } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { post } from "../core/channel.mjs";
import { input, one, setText, show } from "../core/dom.mjs";
import { changeWithFrame } from "../core/frames.mjs";
import { CONTROLS, DEFAULTS, FILTER_KEYS, STEP_KEYS } from "../core/generated.mjs";
import { tell } from "../core/messages.mjs";
import { pause } from "../core/pace.mjs";
import {
  change,
  doc,
  endGesture,
  inGesture,
  KEYS,
  moving,
  pick,
  same,
  setMotion,
  watch,
  withoutDefaults,
} from "../core/state.mjs";
import { kept, randomToken } from "../core/storage.mjs";
import { atStep, stepName } from "../panels/lessons.mjs";
import { Feed } from "./feed.mjs";

// An answer is sent again now and then, since the worker that holds it may have been restarted.
const [VOTE_MS, REPEAT_MS] = [250, 20000];
// What a student may change without leaving the lead.
/** @type {Key[]} */
const OWN = ["theme", "embed", "watch"];
const ANSWER_KEYS = KEYS.filter((key) => [...FILTER_KEYS, ...CONTROLS, "answer", "attempt"].includes(key));
const NOTHING_HIDDEN = { hide_magnitude: false, hide_phase: false, hide_impulse: false };

/**
 * All that is the student's own, and so must outlast a reload. `work` is their document for the question, and
 * `vote` what they sent of it, with the server's receipt once there is one.
 * @typedef {{code: string, alone: boolean, question: string, revealed: boolean, work: Changes, vote: Payload}} Seat
 */
const [device, savedSeat] = [kept("device"), kept("seat", "sessionStorage")];
/** @type {Seat} */
const EMPTY_SEAT = { code: "", alone: false, question: "", revealed: false, work: {}, vote: null };
let seat = EMPTY_SEAT;
/** @type {Feed | null} */
let feed = null;
/** @type {Payload} The newest packet with a whole document, and the agenda. */
let news = {};
let [trouble, away, applying, arriving, votedAt] = ["", false, false, false, 0];

const asking = () => Boolean(news.question && !news.question.revealed);
/** @param {Changes | undefined} sparse whether the student is at the step of that document */
const isAt = (sparse) => Boolean(sparse) && atStep(doc) && stepName(doc) === stepName(filled(sparse ?? {}));
const atQuestion = () => isAt(news.question?.document);
const atShownStep = () => isAt(news.shown);
/** Whether the step on screen is the class's, and so is not marked or solved until the instructor reveals it. */
const isWithheld = () => (asking() && atQuestion()) || (atShownStep() && Boolean(news.shown.poll));

/** @param {Partial<Seat>} changes */
function keep(changes) {
  seat = { ...seat, ...changes };
  savedSeat.set(seat);
}

/** @param {() => void} work changes that are the instructor's, and so do not leave the lead */
function apply(work) {
  applying = true;
  try {
    work();
  } finally {
    applying = false;
  }
}

/** @param {Changes} sparse a document with its defaults left out */
const filled = (sparse) => ({ ...DEFAULTS, ...sparse, ...pick(doc, ["theme", "embed"]) });

/** Whether the work on screen is not what was sent. */
function changedSinceVote() {
  const sent = filled(seat.vote.document);
  // A held gain is written back a moment after the roots have moved.
  return ANSWER_KEYS.some((key) => !(key === "gain" && doc.hold !== "fixed") && !same(doc[key], sent[key]));
}

/** Whether the student's answer has arrived. It is empty if none is wanted. */
function fate() {
  if (!news.question) {
    if (!isWithheld() || one("#app").dataset.task === "nothing") return "";
    return seat.alone
      ? "Not sent: the question is not open."
      : `Following room ${seat.code}. No vote is open.`;
  }
  if (!asking() && !seat.alone) return "";
  if (!asking())
    return `The answers are in. ${seat.vote?.receipt ? "Yours was counted." : "None came from you."}`;
  if (!seat.vote) return `${news.question.round > 1 ? "Vote again" : "Your answer, please"}. Not sent yet.`;
  if (!seat.vote.receipt) return "Sending your answer…";
  return atQuestion() && changedSinceVote()
    ? "Answer sent, but not your last change."
    : "Answer sent. You can change it.";
}

function status() {
  const mishap = trouble || (away ? "The instructor is away. Your work stays here." : "");
  const usual = seat.alone ? "On your own." : `Following room ${seat.code}.`;
  return `${mishap} ${fate()}`.trim() || usual;
}

function render() {
  show(one("#following"), feed);
  one("#app").classList.toggle("following", Boolean(feed));
  setText(one("#follow-status"), status());
  const isSent = Boolean(asking() && seat.vote?.receipt && !changedSinceVote());
  one("#following").classList.toggle("sent", isSent);
  one("#following").classList.toggle("awaited", asking() && !isSent);
  setText(one("#rejoin"), news.question?.revealed && atQuestion() ? "See the class’s" : "Rejoin");
  one("#rejoin").className = news.question?.revealed && atQuestion() ? "outlined" : "primary";
  one("#vote").className = isSent ? "outlined" : "primary";
  show(one("#rejoin"), seat.alone && !asking());
  show(one("#vote"), asking() && atQuestion());
  show(one("#to-question"), asking() && (!atQuestion() || doc.panel));
}

/** @param {boolean} alone */
function setAlone(alone) {
  if (!feed || feed.alone === alone) return;
  keep({ alone });
  feed.alone = alone;
  arriving = !alone;
  feed.nudge();
  apply(() => setMotion("follow", false));
  render();
}

const sendVote = newestWins(async () => {
  const { vote } = seat;
  if (!feed || !vote || !news.question || (!asking() && !vote.receipt)) return;
  votedAt = performance.now();
  const { receipt } = await post("room/vote", { ...feed.member, ...vote }).catch(() => ({}));
  if (receipt && seat.vote === vote) keep({ vote: { ...vote, receipt } });
  // The reveal may have overtaken it.
  if (receipt && !vote.receipt && seat.revealed) showVerdict();
  if (!receipt) votedAt = -Infinity;
  render();
  await pause(VOTE_MS);
});

const typedAnswer = input("#step-answer input");
typedAnswer.addEventListener(
  "input",
  () => asking() && change({ attempt: typedAnswer.value }, { step: false }),
);
typedAnswer.addEventListener("keydown", (event) => event.key === "Enter" && commands.vote("", event));

commands.vote = () => {
  const { task } = one("#app").dataset;
  if (!asking() || !atQuestion()) return;
  const isBlank = task === "choice" ? doc.answer < 0 : task === "problem" && !doc.attempt.trim();
  if (isBlank) return tell("Give an answer first.");
  const turn = Math.max(Date.now(), (seat.vote?.turn ?? 0) + 1);
  keep({ vote: { question: seat.question, turn, document: withoutDefaults({ ...doc, written: "" }) } });
  render();
  sendVote();
};
commands["to-question"] = () => change({ ...filled(seat.work), panel: "" });

/** Puts back what was sent, and has it marked. */
async function showVerdict() {
  const { question, vote } = seat;
  const work = vote?.receipt
    ? { ...vote.document, written: news.question.document.written ?? "" }
    : { ...seat.work, answer: -1, attempt: "", unsent: true };
  // It is marked only when the reveal has set the stage for that.
  apply(() => change(filled({ ...work, poll: true })));
  const { changes = { poll: false, revealed: true } } = await ask("reveal");
  if (seat.question === question && seat.alone) apply(() => change(changes, { step: false }));
}

/**
 * A second vote starts from the student's own work, unless that has been marked.
 * @param {Payload} question
 */
function startingWork({ document, round }) {
  const isSame = stepName(filled(seat.work)) === stepName(filled(document));
  return round > 1 && isSame && !seat.revealed ? { ...seat.work, answer: -1 } : document;
}

/** @param {Payload} question */
function onAgenda(question) {
  if (!question) {
    if (seat.question) setAlone(false);
    return keep({ question: "", revealed: false, work: {}, vote: null });
  }
  if (question.id !== seat.question) {
    const work = startingWork(question);
    keep({ question: question.id, revealed: question.revealed, work, vote: null });
    if (question.revealed) return setAlone(false);
    endGesture();
    apply(() => change(filled(work)));
    setAlone(true);
  } else if (question.revealed && !seat.revealed) {
    keep({ revealed: true });
    endGesture();
    showVerdict();
  } else if (question.revealed && seat.alone && doc.poll && atQuestion()) {
    // The page was reloaded before its address had caught up with the reveal.
    showVerdict();
  }
}

/** @param {Payload} packet one with an agenda */
function takeNews(packet) {
  const [before, wasWithTheClass] = [news, atShownStep()];
  news = packet;
  onAgenda(packet.question);
  if (!seat.alone) return;
  // One who only tried the step on the wall goes on with the class.
  if (wasWithTheClass && !atShownStep() && !packet.question) return setAlone(false);
  // A plot that the student's own lesson hides is not the instructor's to reveal.
  const hidden = Object.entries(packet.hidden).filter(([key, isHidden]) => isHidden || before.hidden?.[key]);
  // A reveal lifts the poll itself, together with all else that it changes.
  const poll = packet.question?.revealed && atQuestion() ? doc.poll : isWithheld();
  apply(() => change({ ...Object.fromEntries(hidden), poll }, { step: false }));
}

/** @param {Payload} packet */
function receive(packet) {
  const resumed = Boolean(trouble);
  [trouble, away] = ["", false];
  if (packet.ended) {
    leave();
    return tell("The instructor has ended the room. The filter is yours to keep.");
  }
  if (packet.agenda) takeNews(packet);
  if (resumed) sendVote();
  apply(() => {
    if (seat.alone) return;
    // What the student had is one Undo away.
    if (arriving) change(filled(news.document));
    arriving = false;
    if (packet.moving) setMotion("follow", true);
    // On a small screen the student turns the plots, until the instructor goes to another step.
    const watched = STEP_KEYS.some((key) => doc[key] !== filled(news.document)[key])
      ? {}
      : { watch: doc.watch };
    changeWithFrame(filled({ ...news.document, ...packet.changes, ...watched }), packet.frame);
    if (!packet.moving) setMotion("follow", false);
  });
  render();
}

/** @param {boolean} isAway */
function beat(isAway) {
  away = isAway;
  if (away) apply(() => setMotion("follow", false));
  if (performance.now() - votedAt > REPEAT_MS) sendVote();
  render();
}

/** @param {string} reason */
function onTrouble(reason) {
  trouble = reason;
  apply(() => setMotion("follow", false));
  render();
}

/** @param {string} code */
function join(code) {
  leave();
  if (!/^[0-9a-f]{16}$/.test(device.get())) device.set(randomToken());
  history.replaceState(null, "", `?join=${code}${location.hash}`);
  keep(savedSeat.get()?.code === code ? savedSeat.get() : { ...EMPTY_SEAT, code });
  // The address may not have caught up with the work before a reload.
  if (seat.question && !seat.revealed) change(filled(seat.work), { step: false });
  trouble = "Joining…";
  feed = new Feed({ code, device: device.get() }, { packet: receive, beat, trouble: onTrouble });
  [feed.alone, arriving] = [seat.alone, true];
  show(one("#hint"), false);
  render();
}

function leave() {
  if (!feed) return;
  feed.closed = true;
  feed.nudge();
  [feed, news] = [null, {}];
  keep(EMPTY_SEAT);
  history.replaceState(null, "", location.pathname + location.hash);
  setMotion("follow", false);
  change({ poll: false, revealed: false, unsent: false, crowd: "", ...NOTHING_HIDDEN }, { step: false });
  render();
}

commands.rejoin = () => setAlone(false);
commands["leave-room"] = leave;
commands.join = (_, event) => {
  const code = input("#join-code").value.toUpperCase().replace(/\W/g, "");
  const valid = /^[A-Z0-9]{6}$/.test(code);
  setText(one("#join-fault"), valid ? "" : "A room’s code is six letters and digits.");
  if (!valid) return;
  commands["end-room"]("", event);
  commands.close("", event);
  change({ panel: "" });
  join(code);
};
input("#join-code").setAttribute("autofocus", "");
input("#join-code").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  // Or the key would go on to press the button that the dialog gives the focus back to.
  event.preventDefault();
  commands.join("", event);
});

/** @param {Doc} previous */
function onOwnChange(previous) {
  if (!feed || applying || !news.version) return;
  // A held gain is written back by the server's own answer, and is not the student's doing.
  const own = (/** @type {Key} */ key) => OWN.includes(key) || (key === "gain" && doc.hold !== "fixed");
  if (inGesture() || KEYS.some((key) => !own(key) && !same(doc[key], previous[key]))) setAlone(true);
  // What the instructor hides stays hidden, whatever link or example is opened.
  const hidden = Object.fromEntries(Object.entries(news.hidden).filter(([, isHidden]) => isHidden));
  apply(() => change({ ...hidden, ...(isWithheld() && { poll: true }) }, { step: false }));
  if (moving()) return;
  if (!asking()) return render();
  if (atQuestion()) keep({ work: withoutDefaults(doc) });
  const chose =
    doc.answer >= 0 && doc.answer !== previous.answer && doc.answer !== seat.vote?.document.answer;
  if (atQuestion() && chose) commands.vote("", new Event("vote"));
  render();
}

// Before the frames hear of a change, so that none is ever asked for with the poll lifted.
watch(onOwnChange);

export function startFollowing() {
  new MutationObserver(render).observe(one("#app"), { attributeFilter: ["data-task"] });
  const code = new URLSearchParams(location.search).get("join")?.toUpperCase() ?? "";
  if (/^[A-Z0-9]{6}$/.test(code)) join(code);
  else if (code) commands.open("join-box", new Event("link"));
}
