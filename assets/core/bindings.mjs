// Bind the layout's data- attributes, which components/ui.py lists, to the document.
import { act } from "./actions.mjs";
import { all, closest, input, isTyping, one, setAttributes, settingOf, show } from "./dom.mjs";
import { refresh } from "./frames.mjs";
import { DEFAULTS } from "./generated.mjs";
import { isStaged } from "./stage.mjs";
import {
  beginGesture,
  canRedo,
  canUndo,
  change,
  doc,
  endGesture,
  KEYS,
  redo,
  undo,
  watch,
} from "./state.mjs";

/** @typedef {(argument: string, event: Event) => unknown} Run */

/** Run by `data-command="name:argument"`. Other modules add theirs. */
export const commands = /** @type {Record<Command, Run>} */ ({});

/** @type {Partial<typeof commands>} */
const general = {
  undo,
  redo,
  open(id) {
    /** @type {HTMLDialogElement} */ (one(`#${id}`)).showModal();
    refresh();
  },
  close: (_, event) => /** @type {HTMLDialogElement | null} */ (closest(event, "dialog"))?.close(),
  panel(name) {
    change({ panel: doc.panel === name ? "" : /** @type {Doc["panel"]} */ (name) });
    if (!doc.panel) one(`#${name}`).focus();
    else if (!one(`.side-${name}`).contains(document.activeElement)) one(`.side-${name}`).focus();
  },
  choose: (id) => one(`#${id}`).click(),
  set: (changes) => change(JSON.parse(changes)),
};
Object.assign(commands, general);

/** @type {Record<string, string>} Single keys, and the commands they run. */
export const shortcuts = { "?": "open:help" };

/**
 * @param {string} command
 * @param {Event} event
 */
export function run(command, event) {
  const [name, ...rest] = command.split(":");
  commands[/** @type {Command} */ (name)](rest.join(":"), event);
}

/**
 * "a=1|2 !b" holds if a is 1 or 2, and b is off. A comma parts alternatives.
 * @param {string} condition
 */
function holds(condition) {
  const test = (/** @type {string} */ clause) => {
    const [key, values] = clause.replace("!", "").split("=");
    const value = doc[/** @type {Key} */ (key)];
    const matches = values
      ? new RegExp(`^(${values.replace("*", ".*")})$`).test(String(value))
      : Boolean(value);
    return matches !== clause.startsWith("!");
  };
  return condition.split(",").some((alternative) => alternative.trim().split(" ").every(test));
}

/** @param {HTMLInputElement} control */
function display(control) {
  const value = doc[settingOf(control)];
  if (control.tagName === "BUTTON") setAttributes(control, { "aria-pressed": Boolean(value) });
  else if (control.type === "checkbox") control.checked = Boolean(value);
  else if (control.value !== String(value ?? "")) control.value = String(value ?? "");
}

/** @param {Doc} [previous] */
function sync(previous) {
  input("#undo").disabled = !canUndo();
  input("#redo").disabled = !canRedo();
  const changed = KEYS.filter((key) => doc[key] !== previous?.[key] && !Array.isArray(doc[key]));
  if (!changed.length) return;
  for (const key of changed) {
    for (const control of all(`[data-setting="${key}"]:not([data-number])`)) {
      display(/** @type {HTMLInputElement} */ (control));
    }
  }
  // A slider comes here at every move, so only the conditions that name a changed key are worked out.
  const mayDiffer = (/** @type {string} */ condition) =>
    !previous || changed.some((key) => condition.includes(key));
  for (const element of conditional) {
    const { when = "" } = element.dataset;
    if (mayDiffer(when)) show(element, holds(when));
  }
  for (const button of pressable) {
    const { pressed = "" } = button.dataset;
    if (mayDiffer(pressed)) setAttributes(button, { "aria-pressed": holds(pressed) });
  }
  for (const tab of tabs) {
    const current = tab.dataset.tab === doc.tab;
    setAttributes(tab, { "aria-selected": current, tabindex: current ? 0 : -1 });
  }
  setAttributes(document.documentElement, {
    "data-theme": doc.theme,
    "data-symbol": doc.symbol,
    "data-embed": doc.embed,
  });
  one("#app").classList.toggle("with-side", all(".side:not([hidden])").length > 0);
  one("#app").classList.toggle("with-cards", !isStaged() && all(".cards:not([hidden])").length > 0);
  one("#app").classList.toggle("with-letters", Boolean(doc.formula));
  one("#app").classList.toggle("concealed", doc.hide_magnitude || doc.hide_phase || doc.hide_impulse);
  document.title = doc.title ? `${doc.title} · Zetaplane` : "Zetaplane";
}

/**
 * Changes the document for a control, and tells the panel around it with a `setting` event.
 * @param {Element} control
 * @param {Changes} changes
 */
export function setFrom(control, changes) {
  change(changes);
  control.dispatchEvent(new Event("setting", { bubbles: true }));
}

/** @param {HTMLInputElement} control */
function commit(control) {
  const key = settingOf(control);
  if (control.type === "checkbox") setFrom(control, { [key]: control.checked });
  else if (typeof DEFAULTS[key] === "string") setFrom(control, { [key]: control.value });
  else setFrom(control, { [key]: Number(control.value) });
}

/** @param {Element | null} [except] */
function closeMenus(except) {
  for (const menu of all("details.menu[open]")) if (menu !== except) menu.removeAttribute("open");
}

/** @param {HTMLElement} tab */
const showTab = (tab) => change({ tab: /** @type {Doc["tab"]} */ (tab.dataset.tab) });

/** @param {MouseEvent} event */
function onClick(event) {
  const button = closest(event, "button, a[data-command]");
  const { command, action, setting, tab } = button?.dataset ?? {};
  const menu = closest(event, "details.menu");
  if (menu && (command || action)) one("summary", menu).focus();
  closeMenus(command || action ? null : menu);
  if (command) run(command, event);
  if (action) act(action, JSON.parse(button?.dataset.arguments ?? "{}"));
  if (button && setting) change({ [setting]: !doc[settingOf(button)] });
  if (button && tab) showTab(button);
  // Only the backdrop belongs to the dialog element itself.
  if (event.target instanceof HTMLDialogElement && event.target === pressed) event.target.close();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.toLowerCase();
  if (key === "escape") {
    closest(event, "details.menu")?.querySelector("summary")?.focus();
    closeMenus();
  }
  if (event.defaultPrevented || isTyping(event)) return;
  const tab = closest(event, "[role=tab]");
  const turn = { arrowleft: -1, arrowright: 1 }[key];
  if (tab && turn) {
    const next = tabs[(tabs.indexOf(tab) + turn + tabs.length) % tabs.length];
    showTab(next);
    next.focus();
  } else if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return;
    (key === "y" || event.shiftKey ? redo : undo)();
  } else if (shortcuts[key] && !event.altKey) run(shortcuts[key], event);
  else return;
  event.preventDefault();
}

const conditional = all("[data-when]");
const pressable = all("[data-pressed]");
const tabs = all("[role=tab]");
/** @type {EventTarget | null} */
let pressed = null;

document.addEventListener("pointerdown", (event) => {
  pressed = event.target;
});
document.addEventListener("click", onClick);
addEventListener("keydown", onKey);
document.addEventListener("input", (event) => {
  const slider = closest(event, "input[type=range][data-setting]");
  if (!slider) return;
  beginGesture();
  commit(/** @type {HTMLInputElement} */ (slider));
});
document.addEventListener("change", (event) => {
  const control = closest(event, "[data-setting]:not([data-number])");
  if (control) commit(/** @type {HTMLInputElement} */ (control));
});
// A slider brought back to where it started sends no change event.
for (const type of ["change", "pointerup", "pointercancel"]) {
  document.addEventListener(
    type,
    (event) => closest(event, "input[type=range][data-setting]") && endGesture(),
  );
}
watch(sync);
sync();
