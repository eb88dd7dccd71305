// The Open box. What is typed, pasted or dropped goes to a Dash callback, which previews it, and one click
// puts it on the plane. A script may call for input: each such "prompt" gets a box for its answer.

import { act } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { all, input, isTyping, make, one, show } from "../core/dom.mjs";
import { base64Of } from "../core/files.mjs";
import { change } from "../core/state.mjs";
import { fitView } from "../plane/viewport.mjs";

// Reading a long script for every letter typed would queue work on the server.
const TYPING_MS = 120;

const dialog = /** @type {HTMLDialogElement} */ (one("#open-box"));
const entry = input("#open-text");
const chooser = input("#open-file");
const prompts = one("#open-prompts");
let typingTimer = 0;
/** What was last previewed, to be read again when an answer changes. */
let source = { data: "", name: "" };

/** @returns {HTMLInputElement[]} one for each value that the script asks for */
const answerBoxes = () => all("input", prompts);

/** @param {boolean} accept whether to open the source at once, if it has only one reading */
function send(accept) {
  const answers = Object.fromEntries(answerBoxes().map((box) => [box.name, box.value]));
  store("open-source", { ...source, answers, accept });
}

/**
 * Shows the Open box with a preview of a file.
 * @param {File} file
 * @param {boolean} [accept]
 */
async function preview(file, accept = false) {
  clearTimeout(typingTimer);
  if (!dialog.open) dialog.showModal();
  source = { data: await base64Of(file), name: file.name };
  send(accept);
}

/** @param {File | undefined} file */
function previewFile(file) {
  if (!file) return;
  entry.value = "";
  prompts.replaceChildren();
  preview(file);
}

/** Previews the typed text, as a file with no name. Blank text counts as empty. */
function previewText(accept = false) {
  const text = entry.value.trim() ? entry.value : "";
  preview(new File([text], ""), accept);
}

/** @param {() => void} work done once the typing pauses, if the box is still open */
function afterTyping(work) {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => {
    if (dialog.open) work();
  }, TYPING_MS);
}

commands["open-box"] = () => {
  dialog.showModal();
  entry.select();
  entry.focus();
};
commands.accept = (changes) => {
  change(JSON.parse(changes));
  fitView();
  dialog.close();
};
// Shows a box for each prompt. One that is still asked for stays in place, since it may have the focus.
commands.prompts = (listed) => {
  /** @type {{key: string, text: string, line: number}[]} */
  const asked = JSON.parse(listed);
  for (const box of answerBoxes()) {
    if (!asked.some(({ key }) => key === box.name)) box.parentElement?.remove();
  }
  asked.forEach(({ key, text, line }, place) => {
    if (answerBoxes().some((box) => box.name === key)) return;
    const box = make("input", { type: "text", name: key, autocomplete: "off", autocapitalize: "off" });
    const label = make("label", { class: "prompt" }, make("span", {}, text || `Input on line ${line}`), box);
    prompts.insertBefore(label, prompts.children[place] ?? null);
  });
  show(one("#open-asking"), asked.length);
};

/**
 * Puts a formula of the page into the Open box, to be edited as text.
 * @param {HTMLElement} printed H, or the difference equation
 */
async function edit(printed) {
  const { text } = await act("formula_text", { formula: printed.dataset.view });
  if (!text) return;
  entry.value = text;
  previewText();
  entry.focus();
}

for (const printed of all(".coefficients .formula, .in-letters")) {
  printed.addEventListener("click", () => {
    // A drag that selects the formula, to copy it, is no click.
    const hasSelection = getSelection()?.isCollapsed === false;
    if (!hasSelection) edit(printed);
  });
  printed.addEventListener("keydown", (event) => {
    if (event.key === "Enter") edit(printed);
  });
}
entry.addEventListener("input", () => afterTyping(previewText));
entry.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) previewText(true);
});
prompts.addEventListener("input", () => afterTyping(() => send(false)));
chooser.addEventListener("change", () => {
  previewFile(chooser.files?.[0]);
  chooser.value = "";
});
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  previewFile(event.dataTransfer.files[0]);
});
addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text");
  if (!text || isTyping(event)) return;
  event.preventDefault();
  entry.value = text;
  previewText();
});
