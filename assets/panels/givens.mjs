// Edit, add and remove the rows of Solve's givens. Each row stands for a stretch of the problem's text, from
// `data-start` to `data-end`, so an edit changes that text.

import { commands } from "../core/bindings.mjs";
import { closest, input, one } from "../core/dom.mjs";

const entry = input("#problem");
const preview = one("#problem-preview");

// Text that needs no ";" in front: it is empty, or starts with punctuation, a "$" or a new line.
const STARTS_SEPARATED = /^\s*[$.;,\n]|^$/;
// A ";" or "," that an edit has left with nothing to separate: before another, or at either end of a line.
const STRAY_SEPARATOR = /[;,] *(?=[;,.] |[;,]?$)|^[;, ]+/gm;

/** @param {HTMLElement} row */
const boxOf = (row) => /** @type {HTMLInputElement} */ (one("input", row));

/**
 * Puts `text` in the place of a row's stretch, and solves the result.
 * @param {HTMLElement} row
 * @param {string} text
 * @param {Event} event
 */
function rewrite(row, text, event) {
  // The server counts characters, and not UTF-16 units.
  const characters = [...(one(".givens", preview).dataset.text ?? "")];
  const before = characters.slice(0, Number(row.dataset.start)).join("");
  const after = characters.slice(Number(row.dataset.end)).join("");
  let middle = text;
  if (row.classList.contains("new")) middle = STARTS_SEPARATED.test(after) ? `; ${text}` : `; ${text};`;
  entry.value = (before + middle + after).replace(STRAY_SEPARATOR, "");
  row.classList.remove("editing");
  commands.solve("", event);
}

/** @param {HTMLElement} row */
function edit(row) {
  row.classList.add("editing");
  boxOf(row).focus();
}

commands["edit-given"] = (_, event) => {
  const row = closest(event, ".given");
  if (row) edit(row);
};
commands["drop-given"] = (_, event) => {
  const row = closest(event, ".given");
  if (row?.classList.contains("new")) row.classList.remove("editing");
  else if (row) rewrite(row, "", event);
};
commands["add-given"] = (text) => {
  const row = preview.querySelector(".given.new");
  if (!(row instanceof HTMLElement)) return;
  boxOf(row).value = text;
  edit(row);
};

preview.addEventListener("keydown", (event) => {
  const row = closest(event, ".given.editing");
  if (!row || event.target !== boxOf(row)) return;
  if (event.key === "Enter") rewrite(row, boxOf(row).value.trim(), event);
  if (event.key === "Escape") {
    boxOf(row).value = boxOf(row).defaultValue;
    row.classList.remove("editing");
    one(".face", row).focus();
  }
});
