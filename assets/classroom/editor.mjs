// The Write panel, in which a lesson is written. Its boxes edit the draft that draft.mjs stores. A step may
// ask for one of several choices, or for a goal, which is a list of conditions. Each choice or condition is a
// "row" of boxes.

import { act, ask } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { all, closest, input, make, one, show } from "../core/dom.mjs";
import { base64Of, copy, download } from "../core/files.mjs";
import { pageAddress } from "../core/link.mjs";
import { complain, tell } from "../core/messages.mjs";
import { change, doc, moving, watch } from "../core/state.mjs";
import {
  draft,
  editDraft,
  isPreview,
  preview,
  screenLink,
  selectStep,
  showSetup,
  stepIndex,
} from "./draft.mjs";

const MAX_STEPS = 99;
const MAX_ROWS = 8;
// The server checks the draft once the typing has paused for this long.
const CHECK_MS = 400;
// A file of scenes may hold more than a lesson can.
const MAX_SCENES = 200;
// What is said when the screen is taken for each of a step's links.
const TAKEN = new Map([
  ["link", "The step now starts from what is on screen."],
  ["then", "After a choice, the screen will be as it is now."],
  ["solution", "What is on screen is now the solution."],
]);
const list = one("#draft-steps");
const form = one("#draft-step");
const title = input("#draft-title");
/** The list of the parts that a step may show. */
const shows = /** @type {HTMLSelectElement} */ (one('[data-field="show"]'));
/** The list of what may matter in a goal. Choosing one proposes conditions from the filter on screen. */
const matters = /** @type {HTMLSelectElement} */ (one("#draft-matters"));
const UNITS = { pi: "π", cycles: " fs", hz: " Hz" };
let checkTimer = 0;

/** @param {ParentNode} within */
const boxes = (within) => /** @type {HTMLInputElement[]} */ (all("[data-field]", within));
/** @param {HTMLInputElement} box */
const fieldOf = (box) => box.dataset.field ?? "";

const selectedStep = () => draft().steps[stepIndex()];

/**
 * Edits the draft, stores it, and has it checked soon.
 * @param {(step: Payload, whole: Payload) => unknown} edit gets the selected step, and the whole draft
 */
function save(edit) {
  const index = stepIndex();
  editDraft((whole) => edit(whole.steps[index], whole));
  clearTimeout(checkTimer);
  checkTimer = setTimeout(() => store("draft", draft()), CHECK_MS);
  drawGoal();
}

/** Has the plots show the tolerances of the goal that is being written, if there is one. */
function drawGoal() {
  const step = selectedStep();
  const goal = doc.panel === "write" && step?.asks === "goal" ? step.goal : null;
  change({ sketch: goal ? JSON.stringify(goal) : "" }, { step: false });
  show(one("#draft-solution"), goal?.length);
}

/**
 * Shows only those boxes of a condition that its measure takes. It leaves a choice's row as it is.
 * @param {HTMLElement} row
 */
function showNeededBoxes(row) {
  if (!row.matches(".condition")) return;
  const measure = row.querySelector("select")?.selectedOptions[0];
  const fields = ["measure", "say", ...(measure?.dataset.takes ?? "").split(" ")];
  for (const box of boxes(row)) show(box.closest("label") ?? box, fields.includes(fieldOf(box)));
}

/**
 * Returns a new row, with these values in its boxes.
 * @param {"choice" | "condition"} kind
 * @param {Payload} values
 */
function rowFor(kind, values) {
  const row = /** @type {HTMLElement} */ (one(`#draft-patterns .${kind}`).cloneNode(true));
  for (const box of boxes(row)) {
    if (box.type === "radio") box.checked = Boolean(values.right);
    else if (fieldOf(box) in values) box.value = values[fieldOf(box)];
  }
  showNeededBoxes(row);
  return row;
}

/**
 * Returns the values in a row's visible boxes, by field.
 * @param {HTMLElement} row
 */
const valuesOf = (row) =>
  Object.fromEntries(
    boxes(row)
      .filter((box) => !(box.closest("label") ?? box).hidden)
      .map((box) => [fieldOf(box), box.type === "radio" ? box.checked : box.value]),
  );

/**
 * Returns a step's item in the list: its number, its title and its buttons.
 * @type {(step: Payload, index: number) => HTMLElement}
 */
function stepItem(step, index) {
  /** @type {(verb: string, text: string, label: string) => HTMLElement} */
  const button = (verb, text, label) => {
    const names = { title: label, "aria-label": `${label} step ${index + 1}` };
    return make(
      "button",
      { type: "button", class: "square", "data-command": `draft:${verb}:${index}`, ...names },
      text,
    );
  };
  const named = { "aria-label": `Title of step ${index + 1}`, "data-index": index };
  const name = make("input", { type: "text", value: step.title, maxlength: 120, class: "wide", ...named });
  const parts = [
    button("show", `${index + 1}`, "Show"),
    name,
    button("up", "↑", "Move up"),
    button("remove", "✕", "Remove"),
  ];
  return make("li", { class: "bar", "aria-current": index === stepIndex() }, ...parts);
}

/** Shows the part of the form for the kind of answer that the step asks for. */
function showAsked() {
  for (const part of all("[data-asks]", form)) show(part, part.dataset.asks === selectedStep()?.asks);
}

/** Makes the Update button stand out if the filter on screen is not the step's, and so would be lost. */
function markUnsaved() {
  const step = selectedStep();
  const filterIn = (/** @type {string} */ link) => {
    const keys = new URLSearchParams(link.split("#").pop());
    return ["zeros", "poles", "gain", "delay"].map((key) => keys.get(key)).join();
  };
  // With a goal, or a screen to show after a choice (`then`), the screen is meant to differ from the start.
  const isUnsaved =
    step && step.asks !== "goal" && !step.then && filterIn(step.link) !== filterIn(screenLink());
  one("#draft-update").className = isUnsaved ? "primary" : "outlined";
}

function render() {
  const step = selectedStep();
  markUnsaved();
  title.value = draft().title;
  list.replaceChildren(...draft().steps.map(stepItem));
  show(form, step);
  // Nothing is edited, but the draft is checked and its goal is drawn.
  save(() => {});
  if (!step) return;
  // A lesson's file may show more than one part.
  if (step.show && ![...shows.options].some(({ value }) => value === step.show))
    shows.append(make("option", { value: step.show }, step.show));
  for (const box of boxes(form)) if (!box.closest(".row")) box.value = step[fieldOf(box)] ?? "";
  one("#draft-choices").replaceChildren(
    ...(step.choices ?? []).map((/** @type {Payload} */ each) => rowFor("choice", each)),
  );
  one("#draft-goal").replaceChildren(
    ...(step.goal ?? []).map((/** @type {Payload} */ each) => rowFor("condition", each)),
  );
  showAsked();
}

/**
 * Writes the rows on screen into a step.
 * @param {Payload} step
 */
function readRows(step) {
  step.choices = all("#draft-choices .row").map(valuesOf);
  step.goal = all("#draft-goal .row").map(valuesOf);
}

/**
 * @param {"choice" | "condition"} kind
 * @param {Payload} [values]
 */
function addRow(kind, values = {}) {
  const holder = one(kind === "choice" ? "#draft-choices" : "#draft-goal");
  if (holder.children.length >= MAX_ROWS) return complain(`The limit is ${MAX_ROWS}.`);
  holder.append(rowFor(kind, values));
  save(readRows);
}

form.addEventListener("input", (event) => {
  const box = /** @type {HTMLInputElement} */ (event.target);
  const row = closest(event, ".row");
  if (event.target === matters) return;
  if (row) {
    showNeededBoxes(row);
    save(readRows);
  } else save((step) => Object.assign(step, { [fieldOf(box)]: box.value }));
  if (fieldOf(box) !== "asks") return;
  showAsked();
  markUnsaved();
  if (box.value === "choices" && !one("#draft-choices").firstChild) {
    addRow("choice", { right: true });
    addRow("choice", { right: false });
  }
});
// A frequency that is typed with no unit is in the page's, and the box then says so.
form.addEventListener("change", (event) => {
  const box = /** @type {HTMLInputElement} */ (event.target);
  const measure = closest(event, ".condition")?.querySelector("select")?.selectedOptions[0];
  if (!measure?.dataset.frequencies?.split(" ").includes(fieldOf(box))) return;
  const withUnit = (/** @type {string} */ text) => (Number(text) ? text.trim() + UNITS[doc.unit] : text);
  box.value = box.value.split(" to ").map(withUnit).join(" to ");
  save(readRows);
});
matters.addEventListener("change", async () => {
  const matter = matters.value;
  matters.value = "";
  if (matter === "other") return addRow("condition");
  const { conditions } = await act("propose_goal", { matter });
  if (!conditions) return;
  for (const condition of conditions) addRow("condition", condition);
  VERBS.take("solution", new Event("propose"));
});
list.addEventListener("input", ({ target }) => {
  const { dataset, value } = /** @type {HTMLInputElement} */ (target);
  save((_, { steps }) => Object.assign(steps[Number(dataset.index)], { title: value }));
});
title.addEventListener("input", () => save((_, whole) => Object.assign(whole, { title: title.value })));

/**
 * What each `draft:verb:argument` command does.
 * @type {Record<string, (argument: string, event: Event) => unknown>}
 */
const VERBS = {
  add() {
    const count = draft().steps.length;
    if (count >= MAX_STEPS) return complain(`The limit is ${MAX_STEPS} steps.`);
    save((_, { steps }) => steps.push({ title: `Step ${count + 1}`, link: screenLink() }));
    selectStep(count);
    render();
    /** @type {HTMLInputElement} */ (one("li:last-child input", list)).select();
  },
  async show(index) {
    await showSetup(Number(index));
    render();
    one(`[data-command="draft:show:${index}"]`).focus();
  },
  up(argument) {
    const index = Number(argument);
    if (!index) return;
    save((_, { steps }) => steps.splice(index - 1, 0, ...steps.splice(index, 1)));
    selectStep(index - 1);
    render();
    one(`[data-command="draft:up:${index - 1}"]`).focus();
  },
  remove(index) {
    const { text, asks } = draft().steps[Number(index)];
    if ((text || asks) && !confirm("Remove this step, with its text?")) return;
    save((_, { steps }) => steps.splice(Number(index), 1));
    render();
    one('[data-command="draft:add"]').focus();
  },
  clear() {
    if (!confirm("Remove every step? Save the lesson first to keep it.")) return;
    save((_, whole) => Object.assign(whole, { title: "", header: {}, steps: [] }));
    render();
  },
  /** Stores the screen as one of the step's links: "link", "then" or "solution". */
  take(field) {
    save((step) => Object.assign(step, { [field]: screenLink(field === "link" ? "" : step.link) }));
    tell(TAKEN.get(field) ?? "");
    markUnsaved();
  },
  choice: () => addRow("choice"),
  drop(_, event) {
    closest(event, ".row")?.remove();
    save(readRows);
  },
  preview: () => preview(stepIndex()),
  /**
   * Opens a lesson that came in a link for editing. Somebody else's is first added to this browser's draft.
   */
  async edit() {
    let index = doc.step - 1;
    if (!isPreview()) {
      index = draft().steps.length + doc.step - 1;
      const answer = await act("read_draft");
      if (!append(answer.draft)) return;
    }
    change({ panel: "write" });
    await VERBS.show(String(index), new Event("edit"));
  },
  async link(_, event) {
    const { link } = await act("write_lesson", { draft: draft() });
    if (link) copy(`${pageAddress()}#${link}`, closest(event, "button"));
  },
  async save() {
    const { text } = await act("write_lesson", { draft: draft(), linked: false });
    if (text) download(new Blob([text]), ".md", draft().title || "lesson");
  },
};

commands.draft = (argument, event) => {
  const [verb, rest] = argument.split(":");
  return VERBS[verb](rest, event);
};

/**
 * Adds the steps of another draft after these, or takes it whole if there are none.
 * Returns whether it fitted.
 * @param {Payload} opened
 */
function append(opened) {
  if (!opened) return false;
  const fits = draft().steps.length + opened.steps.length <= MAX_SCENES;
  if (fits) {
    save((_, whole) => {
      if (whole.steps.length) whole.steps.push(...opened.steps);
      else Object.assign(whole, opened);
    });
  } else complain(`The limit is ${MAX_SCENES} steps.`);
  render();
  return fits;
}

/**
 * Has an action read each file that is chosen in a file input, and passes its answer to `use`.
 * @param {string} selector
 * @param {string} action which reads the file
 * @param {(answer: Payload) => unknown} use
 */
function onFile(selector, action, use) {
  const chooser = input(selector);
  chooser.addEventListener("change", async () => {
    const [file] = chooser.files ?? [];
    if (!file) return;
    const answer = await ask(action, { data: await base64Of(file) });
    chooser.value = "";
    if (answer.error) complain(`“${file.name}” cannot be opened: ${answer.error}`);
    else use(answer);
  });
}

onFile("#lesson-file", "read_lesson_file", ({ link }) => act("open_link", { link }));
onFile("#draft-file", "read_draft", (answer) => {
  if (append(answer.draft)) tell(`Added ${answer.draft.steps.length} to the end of the list.`);
});

/**
 * Opens the selected step, so that it can be put to a class, and resolves to whether that worked. With no
 * step being edited, it adds one to be written first.
 */
export async function askFromDraft() {
  const step = selectedStep();
  if (doc.panel === "write" && step) return preview(stepIndex());
  change({ panel: "write" });
  VERBS.add("", new Event("ask"));
  one("textarea", form).focus();
  tell("Write the question, and press Ask the class again.");
  return false;
}

export function startEditor() {
  watch((previous) => {
    if (doc.panel === "write" && previous.panel !== "write") render();
  });
  watch((previous) => {
    if (doc.panel !== "write" && previous.panel === "write") drawGoal();
  });
  watch(() => {
    if (doc.panel === "write" && !moving()) markUnsaved();
  });
  if (doc.panel === "write") render();
}
