// Projector mode, and the clicker.
import { commands, shortcuts } from "../core/bindings.mjs";
import { closest, one, setText, show } from "../core/dom.mjs";
import { tell } from "../core/messages.mjs";
import { pause } from "../core/pace.mjs";
import { change, doc, moving, watch } from "../core/state.mjs";
import { kept } from "../core/storage.mjs";
import { draft, isPreview, showStep, stepIndex } from "./draft.mjs";
import { nextInPoll } from "./poll.mjs";
import { ownRoom } from "./room.mjs";

const root = document.documentElement;
const wasProjecting = kept("projector", "sessionStorage");
const projecting = () => root.hasAttribute("data-projector");
// A frame inside another page may be refused the full screen, and the large type is still of use.
const fillScreen = () => projecting() && root.requestFullscreen?.().catch(() => {});
let unloading = false;

/** @param {boolean} on */
function project(on) {
  root.toggleAttribute("data-projector", on);
  wasProjecting.set(on);
  if (on) fillScreen();
  else if (document.fullscreenElement) document.exitFullscreen();
  if (on && !["lessons", "solve"].includes(doc.panel)) change({ panel: "" });
  showPlace();
}

/** @param {number} way 1 or −1 */
function turnStep(way) {
  const step = document.querySelector(
    `.side-lessons:not([hidden]) .step-foot:not([hidden]) [data-go="${way > 0 ? "next" : "prev"}"]`,
  );
  const withinLesson = doc.lesson && step?.getAttribute("href")?.includes("&step=");
  // The draft takes over where a lesson runs out; with none, the next lesson does.
  if (step instanceof HTMLElement && !isPreview() && (withinLesson || stepIndex() < 0)) step.click();
  else showStep(stepIndex() + way);
}

/** Resolves once the step has its Back and Next again, which a question takes away. */
async function linksReturn() {
  while (one("#app").hasAttribute("data-busy")) await pause(10);
}

commands.projector = () => project(!projecting());
commands.turn = async (argument, event) => {
  const way = Number(argument);
  if (way > 0 && nextInPoll()) return one(`#${nextInPoll()}`).click();
  if (doc.poll) {
    if (ownRoom()?.showing) return commands.votes("", event);
    return tell("Reveal the answers, or end the question, first.");
  }
  if (doc.revealed) {
    commands.unask("", event);
    await linksReturn();
  }
  turnStep(way);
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
document.addEventListener(
  "fullscreenchange",
  () => !document.fullscreenElement && !unloading && project(false),
);
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && projecting()) project(false);
  const way = { PageDown: "1", PageUp: "-1" }[event.key];
  // Elsewhere these keys scroll the page. A clicker must work whichever control has the focus.
  if (!way || closest(event, "dialog") || !(projecting() || one("#app").matches(".leading"))) return;
  event.preventDefault();
  commands.turn(way, event);
});
function showPlace() {
  if (!projecting() || moving()) return;
  setText(one("#step-title"), doc.title);
  const [index, count] = [stepIndex(), draft().steps.length];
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
