// A student's side of a room: follow the instructor's screen, try things alone, and answer questions.
//
// - The student is "alone" from their first change until they rejoin. Their screen then stops following.
// - The "agenda" is the question that is put to the class, with the plots that the instructor hides.
// - A "vote" is the student's document, sent as their answer. The server gives a "receipt" for it.
// - While `doc.poll` is on, a step is not marked or solved. The instructor's "reveal" ends that.
// - A "sparse" document is one with its defaults left out.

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
import { randomToken, storageItem } from "../core/storage.mjs";
import { atStep, stepName } from "../panels/lessons.mjs";
import { Feed } from "./feed.mjs";

// The least time between two votes.
const VOTE_MS = 250;
// A vote is sent again this often, since the worker that holds it may have been restarted.
const REPEAT_MS = 20000;
const ROOM_CODE = /^[A-Z0-9]{6}$/;
const DEVICE_TOKEN = /^[0-9a-f]{16}$/;
// What a student may change and still follow the instructor.
/** @type {Key[]} */
const FREE_KEYS = ["theme", "embed", "watch"];
const ANSWER_KEYS = KEYS.filter((key) => [...FILTER_KEYS, ...CONTROLS, "answer", "attempt"].includes(key));
const NOTHING_HIDDEN = { hide_magnitude: false, hide_phase: false, hide_impulse: false };

/**
 * All that is the student's own, and so must outlast a reload. `work` is their document for the question, and
 * `vote` what they sent of it, with the server's receipt once there is one.
 * @typedef {{
 *   code: string, alone: boolean, question: string, revealed: boolean, work: Changes, vote: Payload,
 * }} Seat
 */
const device = storageItem("device");
const savedSeat = storageItem("seat", "sessionStorage");
/** @type {Seat} */
const EMPTY_SEAT = { code: "", alone: false, question: "", revealed: false, work: {}, vote: null };
let seat = EMPTY_SEAT;
/** @type {Feed | null} */
let feed = null;
/** @type {Payload} The newest packet with a whole document, and the agenda. */
let news = {};
/** What is wrong with the connection. It is empty if nothing is. */
let trouble = "";
/** Whether the instructor's page has gone silent. */
let instructorIsAway = false;
/** True while a change is made that is not the student's own. */
let applying = false;
/** True from joining or rejoining until the instructor's document has been put on screen. */
let arriving = false;
let votedAt = 0;

/** Returns whether a question is open for votes. */
const voteIsOpen = () => Boolean(news.question && !news.question.revealed);

/**
 * Returns whether the student is at the step of a document.
 * @param {Changes | undefined} sparse
 */
function isAt(sparse) {
  if (!sparse) return false;
  return atStep(doc) && stepName(doc) === stepName(withDefaults(sparse));
}
const atQuestion = () => isAt(news.question?.document);
/** Returns whether the student is at the step that the instructor shows. */
const atShownStep = () => isAt(news.shown);
/**
 * Returns whether the step on screen is the class's, and so must not be marked or solved before the reveal.
 */
const isWithheld = () => (voteIsOpen() && atQuestion()) || (atShownStep() && Boolean(news.shown.poll));
/**
 * Returns whether a key is one that the server writes back by itself, as it does a held gain.
 * @param {Key} key
 */
const isHeldGain = (key) => key === "gain" && doc.hold !== "fixed";

/** @param {Partial<Seat>} changes */
function updateSeat(changes) {
  seat = { ...seat, ...changes };
  savedSeat.set(seat);
}

/** @param {() => void} work makes changes that are not the student's own, and so do not leave them alone */
function asInstructor(work) {
  applying = true;
  try {
    work();
  } finally {
    applying = false;
  }
}

/**
 * Returns a sparse document in full, with the student's own theme and embedding.
 * @param {Changes} sparse
 */
const withDefaults = (sparse) => ({ ...DEFAULTS, ...sparse, ...pick(doc, ["theme", "embed"]) });

/** Returns whether the work on screen differs from what was sent. */
function changedSinceVote() {
  const sent = withDefaults(seat.vote.document);
  return ANSWER_KEYS.some((key) => !isHeldGain(key) && !same(doc[key], sent[key]));
}

/** Returns what to say about the student's answer while a question is open. */
function openVoteStatus() {
  if (!seat.vote) return `${news.question.round > 1 ? "Vote again" : "Your answer, please"}. Not sent yet.`;
  if (!seat.vote.receipt) return "Sending your answer…";
  if (atQuestion() && changedSinceVote()) return "Answer sent, but not your last change.";
  return "Answer sent. You can change it.";
}

/** Returns what to say about the student's answer, or nothing if none is wanted. */
function voteStatus() {
  if (voteIsOpen()) return openVoteStatus();
  if (news.question) {
    if (!seat.alone) return "";
    return `The answers are in. ${seat.vote?.receipt ? "Yours was counted." : "None came from you."}`;
  }
  if (!isWithheld() || one("#app").dataset.task === "nothing") return "";
  return seat.alone ? "Not sent: the question is not open." : `Following room ${seat.code}. No vote is open.`;
}

function status() {
  const mishap = trouble || (instructorIsAway ? "The instructor is away. Your work stays here." : "");
  const usual = seat.alone ? "On your own." : `Following room ${seat.code}.`;
  return `${mishap} ${voteStatus()}`.trim() || usual;
}

function render() {
  show(one("#following"), feed);
  one("#app").classList.toggle("following", Boolean(feed));
  setText(one("#follow-status"), status());
  const isSent = Boolean(voteIsOpen() && seat.vote?.receipt && !changedSinceVote());
  one("#following").classList.toggle("sent", isSent);
  one("#following").classList.toggle("awaited", voteIsOpen() && !isSent);
  const atRevealedQuestion = news.question?.revealed && atQuestion();
  setText(one("#rejoin"), atRevealedQuestion ? "See the votes" : "Rejoin");
  one("#rejoin").className = atRevealedQuestion ? "outlined" : "primary";
  one("#vote").className = isSent ? "outlined" : "primary";
  show(one("#rejoin"), seat.alone && !voteIsOpen());
  show(one("#vote"), voteIsOpen() && atQuestion());
  show(one("#to-question"), voteIsOpen() && (!atQuestion() || doc.panel));
}

/** @param {boolean} alone */
function setAlone(alone) {
  if (!feed || feed.alone === alone) return;
  updateSeat({ alone });
  feed.alone = alone;
  arriving = !alone;
  feed.nudge();
  asInstructor(() => setMotion("follow", false));
  render();
}

const sendVote = newestWins(async () => {
  const { vote } = seat;
  if (!feed || !vote || !news.question) return;
  // After the reveal, a vote may be sent again only with its receipt.
  if (!voteIsOpen() && !vote.receipt) return;
  votedAt = performance.now();
  const { receipt } = await post("room/vote", { ...feed.member, ...vote }).catch(() => ({}));
  if (receipt && seat.vote === vote) updateSeat({ vote: { ...vote, receipt } });
  // If the reveal came before this first receipt, the verdict took the vote for unsent.
  if (receipt && !vote.receipt && seat.revealed) showVerdict();
  // Try again at the next heartbeat.
  if (!receipt) votedAt = -Infinity;
  render();
  await pause(VOTE_MS);
});

const typedAnswer = input("#step-answer input");
typedAnswer.addEventListener("input", () => {
  if (voteIsOpen()) change({ attempt: typedAnswer.value }, { step: false });
});
typedAnswer.addEventListener("keydown", (event) => {
  if (event.key === "Enter") commands.vote("", event);
});

commands.vote = () => {
  const { task } = one("#app").dataset;
  if (!voteIsOpen() || !atQuestion()) return;
  const isBlank = (task === "choice" && doc.answer < 0) || (task === "problem" && !doc.attempt.trim());
  if (isBlank) return tell("Give an answer first.");
  // It grows with each vote, so that the server can tell the newest.
  const turn = Math.max(Date.now(), (seat.vote?.turn ?? 0) + 1);
  updateSeat({ vote: { question: seat.question, turn, document: withoutDefaults({ ...doc, written: "" }) } });
  render();
  sendVote();
};
commands["to-question"] = () => change({ ...withDefaults(seat.work), panel: "" });

/** Puts back what was sent, and has it marked. */
async function showVerdict() {
  const { question, vote } = seat;
  const work = vote?.receipt
    ? { ...vote.document, written: news.question.document.written ?? "" }
    : { ...seat.work, answer: -1, attempt: "", unsent: true };
  // It is marked only when the reveal has set the stage for that.
  asInstructor(() => change(withDefaults({ ...work, poll: true })));
  const { changes = { poll: false, revealed: true } } = await ask("reveal");
  if (seat.question === question && seat.alone) asInstructor(() => change(changes, { step: false }));
}

/**
 * Returns the document that a vote starts from: the question's or, in a second vote, the student's own work
 * if that has not been marked.
 * @param {Payload} question
 */
function startingWork({ document, round }) {
  const isSame = stepName(withDefaults(seat.work)) === stepName(withDefaults(document));
  return round > 1 && isSame && !seat.revealed ? { ...seat.work, answer: -1 } : document;
}

/**
 * Acts on the question in the agenda, which may be gone, new or just revealed.
 * @param {Payload} question
 */
function onAgenda(question) {
  if (!question) {
    if (seat.question) setAlone(false);
    return updateSeat({ question: "", revealed: false, work: {}, vote: null });
  }
  if (question.id !== seat.question) {
    const work = startingWork(question);
    updateSeat({ question: question.id, revealed: question.revealed, work, vote: null });
    if (question.revealed) return setAlone(false);
    endGesture();
    asInstructor(() => change(withDefaults(work)));
    setAlone(true);
  } else if (question.revealed && !seat.revealed) {
    updateSeat({ revealed: true });
    endGesture();
    showVerdict();
  } else if (question.revealed && seat.alone && doc.poll && atQuestion()) {
    // The page was reloaded before its address had caught up with the reveal.
    showVerdict();
  }
}

/**
 * Takes in a packet with an agenda. A student who is alone gets only its question and its hidden plots.
 * @param {Payload} packet
 */
function takeNews(packet) {
  const before = news;
  const wasWithTheClass = atShownStep();
  news = packet;
  onAgenda(packet.question);
  if (!seat.alone) return;
  // A student who was only trying the instructor's step goes on with the class to the next.
  if (wasWithTheClass && !atShownStep() && !packet.question) return setAlone(false);
  // A plot that the student's own lesson hides is not the instructor's to reveal.
  const hidden = Object.entries(packet.hidden).filter(([key, isHidden]) => isHidden || before.hidden?.[key]);
  // A reveal lifts the poll itself, together with all else that it changes.
  const poll = packet.question?.revealed && atQuestion() ? doc.poll : isWithheld();
  asInstructor(() => change({ ...Object.fromEntries(hidden), poll }, { step: false }));
}

/**
 * Puts the instructor's screen on the student's.
 * @param {Payload} packet its `changes` are those since the last whole document
 */
function showPacket(packet) {
  // This makes an undo step, so what the student had is one Undo away.
  if (arriving) change(withDefaults(news.document));
  arriving = false;
  if (packet.moving) setMotion("follow", true);
  const next = withDefaults({ ...news.document, ...packet.changes });
  // On a small screen the student chooses which plot to watch, until the instructor goes to another step.
  const whole = withDefaults(news.document);
  if (STEP_KEYS.every((key) => doc[key] === whole[key])) next.watch = doc.watch;
  changeWithFrame(next, packet.frame);
  if (!packet.moving) setMotion("follow", false);
}

/** @param {Payload} packet */
function receive(packet) {
  const resumed = Boolean(trouble);
  trouble = "";
  instructorIsAway = false;
  if (packet.ended) {
    leave();
    return tell("The instructor has ended the room. The filter is yours to keep.");
  }
  if (packet.agenda) takeNews(packet);
  if (resumed) sendVote();
  if (!seat.alone) asInstructor(() => showPacket(packet));
  render();
}

/** @param {boolean} isAway */
function onHeartbeat(isAway) {
  instructorIsAway = isAway;
  if (instructorIsAway) asInstructor(() => setMotion("follow", false));
  if (performance.now() - votedAt > REPEAT_MS) sendVote();
  render();
}

/** @param {string} reason */
function onTrouble(reason) {
  trouble = reason;
  asInstructor(() => setMotion("follow", false));
  render();
}

/** @param {string} code */
function join(code) {
  leave();
  if (!DEVICE_TOKEN.test(device.get())) device.set(randomToken());
  history.replaceState(null, "", `?join=${code}${location.hash}`);
  updateSeat(savedSeat.get()?.code === code ? savedSeat.get() : { ...EMPTY_SEAT, code });
  // The address may not have caught up with the work before a reload.
  if (seat.question && !seat.revealed) change(withDefaults(seat.work), { step: false });
  trouble = "Joining…";
  feed = new Feed({ code, device: device.get() }, { packet: receive, beat: onHeartbeat, trouble: onTrouble });
  feed.alone = seat.alone;
  arriving = true;
  show(one("#hint"), false);
  render();
}

function leave() {
  if (!feed) return;
  feed.closed = true;
  feed.nudge();
  feed = null;
  news = {};
  updateSeat(EMPTY_SEAT);
  history.replaceState(null, "", location.pathname + location.hash);
  setMotion("follow", false);
  change({ poll: false, revealed: false, unsent: false, crowd: "", ...NOTHING_HIDDEN }, { step: false });
  render();
}

commands.rejoin = () => setAlone(false);
commands["leave-room"] = leave;
commands.join = (_, event) => {
  const code = input("#join-code").value.toUpperCase().replace(/\W/g, "");
  const valid = ROOM_CODE.test(code);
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
  // Otherwise the key would go on to press the button that the dialog gives the focus back to.
  event.preventDefault();
  commands.join("", event);
});

/**
 * Returns whether the student has just chosen an answer other than the one that they sent.
 * @param {Doc} previous
 */
const choseAnother = (previous) =>
  doc.answer >= 0 && doc.answer !== previous.answer && doc.answer !== seat.vote?.document.answer;

/**
 * Follows a change that the student made: leaves them alone, keeps their work, and sends a chosen answer.
 * @param {Doc} previous
 */
function onOwnChange(previous) {
  if (!feed || applying || !news.version) return;
  const departs = (/** @type {Key} */ key) =>
    !FREE_KEYS.includes(key) && !isHeldGain(key) && !same(doc[key], previous[key]);
  if (inGesture() || KEYS.some(departs)) setAlone(true);
  // What the instructor hides or withholds stays so, whatever link or example is opened.
  const imposed = Object.fromEntries(Object.entries(news.hidden).filter(([, isHidden]) => isHidden));
  if (isWithheld()) imposed.poll = true;
  asInstructor(() => change(imposed, { step: false }));
  if (moving()) return;
  if (voteIsOpen() && atQuestion()) {
    updateSeat({ work: withoutDefaults(doc) });
    if (choseAnother(previous)) commands.vote("", new Event("vote"));
  }
  render();
}

// This listener comes before that of the frames, so that no frame is ever asked for with the poll lifted.
watch(onOwnChange);

export function startFollowing() {
  new MutationObserver(render).observe(one("#app"), { attributeFilter: ["data-task"] });
  const code = new URLSearchParams(location.search).get("join")?.toUpperCase() ?? "";
  if (ROOM_CODE.test(code)) join(code);
  else if (code) commands.open("join-box", new Event("link"));
}
