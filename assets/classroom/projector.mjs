// Projector mode, which is the full screen with large type, and the clicker, a presenter's remote that sends
// PageDown and PageUp to go through the steps.

import { commands, shortcuts } from "../core/bindings.mjs";
import { closest, one, setText, show } from "../core/dom.mjs";
import { tell } from "../core/messages.mjs";
import { pause } from "../core/pace.mjs";
import { change, doc, moving, watch } from "../core/state.mjs";
import { storageItem } from "../core/storage.mjs";
import { draft, isPreview, showStep, stepIndex } from "./draft.mjs";
import { nextInPoll } from "./poll.mjs";
import { ownRoom } from "./room.mjs";

const root = document.documentElement;
const wasProjecting = storageItem("projector", "sessionStorage");
const projecting = () => root.hasAttribute("data-projector");
let unloading = false;

function fillScreen() {
  // A frame inside another page may be refused the full screen, and the large type is still of use.
  if (projecting()) root.requestFullscreen?.().catch(() => {});
}

/** @param {boolean} on */
function setProjecting(on) {
  root.toggleAttribute("data-projector", on);
  wasProjecting.set(on);
  if (on) fillScreen();
  else if (document.fullscreenElement) document.exitFullscreen();
  if (on && !["lessons", "solve"].includes(doc.panel)) change({ panel: "" });
  showPlace();
}

/**
 * Goes to the next step or the one before, of the open lesson or else of the draft.
 * @param {number} direction 1 or −1
 */
function turnStep(direction) {
  const link = document.querySelector(
    `.side-lessons:not([hidden]) .step-foot:not([hidden]) [data-go="${direction > 0 ? "next" : "prev"}"]`,
  );
  const staysInLesson = doc.lesson && link?.getAttribute("href")?.includes("&step=");
  // Where a lesson runs out, the draft takes over. With no step of the draft selected, the next lesson does.
  if (link instanceof HTMLElement && !isPreview() && (staysInLesson || stepIndex() < 0)) link.click();
  else showStep(stepIndex() + direction);
}

/** Resolves once the step has its Back and Next again, which a question takes away. */
async function linksReturn() {
  while (one("#app").hasAttribute("data-busy")) await pause(10);
}

commands.projector = () => setProjecting(!projecting());
commands.turn = async (argument, event) => {
  const direction = Number(argument);
  if (direction > 0 && nextInPoll()) return one(`#${nextInPoll()}`).click();
  if (doc.poll) {
    if (ownRoom()?.showing) return commands.votes("", event);
    return tell("Reveal the answers, or end the question, first.");
  }
  if (doc.revealed) {
    commands.unask("", event);
    await linksReturn();
  }
  turnStep(direction);
};
commands.conceal = () => {
  const hide = !(doc.hide_magnitude || doc.hide_phase || doc.hide_impulse);
  if (!one("#app").matches(".following"))
    change({ hide_magnitude: hide, hide_phase: hide, hide_impulse: hide });
};
Object.assign(shortcuts, { f: "projector", h: "conceal" });

// A reload leaves the full screen too, and that is not the instructor's wish to stop.
addEventListener("beforeunload", () => {
  unloading = true;
});
document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement && !unloading) setProjecting(false);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && projecting()) setProjecting(false);
  const direction = { PageDown: "1", PageUp: "-1" }[event.key];
  // Elsewhere these keys scroll the page. A clicker must work whichever control has the focus.
  if (!direction || closest(event, "dialog") || !(projecting() || one("#app").matches(".leading"))) return;
  event.preventDefault();
  commands.turn(direction, event);
});

/** Shows the title, and which step of the draft this is, in the projector's bar. */
function showPlace() {
  if (!projecting() || moving()) return;
  setText(one("#step-title"), doc.title);
  const index = stepIndex();
  const count = draft().steps.length;
  setText(one("#step-place"), index < 0 ? "" : `Step ${index + 1} of ${count}`);
  // An open lesson has its own counter and buttons.
  show(one("#step-turner"), count && !doc.lesson);
  root.toggleAttribute("data-titled", Boolean(doc.title) || (count > 0 && !doc.lesson));
}

watch(showPlace);
if (wasProjecting.get()) {
  root.setAttribute("data-projector", "");
  // A browser gives the full screen only for a key or a click.
  for (const type of ["keyup", "click"]) addEventListener(type, fillScreen, { once: true });
}
