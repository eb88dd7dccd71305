// Connect the layout's controls to the document, by the attributes that components/ui.py gives them:
// - `data-setting` names the key of the document that a control shows and changes.
// - `data-command` names a function in the page, and `data-action` one on the server, that a click runs.
// - `data-when` is the condition for showing an element, and `data-pressed` for a button to look pressed.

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

/** The function for each name in `data-command="name:argument"`. Other modules add theirs. */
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
  /**
   * Opens a side panel, or closes it if it is open, and moves the focus to the panel or back to its button.
   */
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
 * Runs a command that is written as "name" or "name:argument".
 * @param {string} command
 * @param {Event} event
 */
export function run(command, event) {
  const [name, ...rest] = command.split(":");
  commands[/** @type {Command} */ (name)](rest.join(":"), event);
}

/**
 * Returns whether the document meets one clause: "a" (a is on), "a=1|2" (a is 1 or 2), or either with "!" in
 * front for the opposite. A "*" in a value stands for any text.
 * @param {string} clause
 */
function meetsClause(clause) {
  const [key, values] = clause.replace("!", "").split("=");
  const value = doc[/** @type {Key} */ (key)];
  const matches = values
    ? new RegExp(`^(${values.replace("*", ".*")})$`).test(String(value))
    : Boolean(value);
  return clause.startsWith("!") ? !matches : matches;
}

/**
 * Returns whether the document meets a condition.
 * A space between clauses means "and", and a comma means "or".
 * @param {string} condition such as "tab=response probe, heat"
 */
function holds(condition) {
  return condition.split(",").some((alternative) => alternative.trim().split(" ").every(meetsClause));
}

/**
 * Shows the document's value in a control.
 * @param {HTMLInputElement} control
 */
function display(control) {
  const value = doc[settingOf(control)];
  if (control.tagName === "BUTTON") setAttributes(control, { "aria-pressed": Boolean(value) });
  else if (control.type === "checkbox") control.checked = Boolean(value);
  else if (control.value !== String(value ?? "")) control.value = String(value ?? "");
}

/**
 * Brings the controls, and what is shown or hidden, up to date with the document.
 * @param {Doc} [previous] without it, everything is updated
 */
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
  syncConditions((condition) => !previous || changed.some((key) => condition.includes(key)));
  for (const tab of tabs) {
    const current = tab.dataset.tab === doc.tab;
    setAttributes(tab, { "aria-selected": current, tabindex: current ? 0 : -1 });
  }
  syncPage();
}

/** @param {(condition: string) => boolean} mayDiffer says which conditions to work out again */
function syncConditions(mayDiffer) {
  for (const element of conditional) {
    const { when = "" } = element.dataset;
    if (mayDiffer(when)) show(element, holds(when));
  }
  for (const button of pressable) {
    const { pressed = "" } = button.dataset;
    if (mayDiffer(pressed)) setAttributes(button, { "aria-pressed": holds(pressed) });
  }
}

/**
 * Sets the page's title, and the attributes and classes by which the style sheets choose a theme and a
 * layout.
 */
function syncPage() {
  setAttributes(document.documentElement, {
    "data-theme": doc.theme,
    "data-symbol": doc.symbol,
    "data-embed": doc.embed,
  });
  const { classList } = one("#app");
  classList.toggle("with-side", all(".side:not([hidden])").length > 0);
  classList.toggle("with-cards", !isStaged() && all(".cards:not([hidden])").length > 0);
  classList.toggle("with-letters", Boolean(doc.formula));
  classList.toggle("concealed", doc.hide_magnitude || doc.hide_phase || doc.hide_impulse);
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

/**
 * Writes a control's value to the document.
 * @param {HTMLInputElement} control
 */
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

/**
 * Does whatever a button's attributes ask for.
 * @param {HTMLElement} button
 * @param {MouseEvent} event
 */
function press(button, event) {
  const { command, action, setting, tab } = button.dataset;
  if (command) run(command, event);
  if (action) act(action, JSON.parse(button.dataset.arguments ?? "{}"));
  if (setting) change({ [setting]: !doc[settingOf(button)] });
  if (tab) showTab(button);
}

/** @param {MouseEvent} event */
function onClick(event) {
  const button = closest(event, "button, a[data-command]");
  const menu = closest(event, "details.menu");
  // A click closes every menu but its own. A command or an action closes that one too.
  if (button?.dataset.command || button?.dataset.action) {
    if (menu) one("summary", menu).focus();
    closeMenus();
  } else closeMenus(menu);
  if (button) press(button, event);
  // A click on a dialog's backdrop closes it. Only there is the dialog element itself the target.
  if (event.target instanceof HTMLDialogElement && event.target === pressTarget) event.target.close();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.toLowerCase();
  if (key === "escape") {
    closest(event, "details.menu")?.querySelector("summary")?.focus();
    closeMenus();
  }
  if (event.defaultPrevented || isTyping(event)) return;
  if (useKey(key, event)) event.preventDefault();
}

/**
 * Switches tabs, undoes, redoes or runs a shortcut. Returns whether the key had such a use.
 * @param {string} key in lower case
 * @param {KeyboardEvent} event
 */
function useKey(key, event) {
  const tab = closest(event, "[role=tab]");
  const direction = { arrowleft: -1, arrowright: 1 }[key];
  if (tab && direction) {
    const next = tabs[(tabs.indexOf(tab) + direction + tabs.length) % tabs.length];
    showTab(next);
    next.focus();
    return true;
  }
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return false;
    if (key === "y" || event.shiftKey) redo();
    else undo();
    return true;
  }
  if (!shortcuts[key] || event.altKey) return false;
  run(shortcuts[key], event);
  return true;
}

const conditional = all("[data-when]");
const pressable = all("[data-pressed]");
const tabs = all("[role=tab]");
/** @type {EventTarget | null} Where the pointer last went down. */
let pressTarget = null;

document.addEventListener("pointerdown", (event) => {
  pressTarget = event.target;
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
  document.addEventListener(type, (event) => {
    if (closest(event, "input[type=range][data-setting]")) endGesture();
  });
}
watch(sync);
sync();
