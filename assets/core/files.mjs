// Getting things out of the page: downloads and the clipboard.
import { make } from "./dom.mjs";
import { doc } from "./state.mjs";

const RELEASE_MS = 10000;

/**
 * @param {Blob} blob
 * @param {string} ending what follows the document's title in the file's name
 * @param {string} [title]
 */
export function download(blob, ending, title = doc.title) {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^[_\d]+|_$/g, "");
  const href = URL.createObjectURL(blob);
  // Not "filter": in MATLAB a script of that name would hide the function that it calls.
  make("a", { href, download: (/^(filter)?$/i.test(stem) ? "my_filter" : stem) + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), RELEASE_MS);
}

/**
 * Copies, and says on the button whether it could.
 * @param {string} text
 * @param {HTMLElement | null} button
 */
export async function copy(text, button) {
  if (!button) return;
  let copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  if (!copied) {
    // A plain-HTTP page has no navigator.clipboard.
    const holder = /** @type {HTMLTextAreaElement} */ (make("textarea", { class: "unseen" }, text));
    button.after(holder);
    holder.select();
    copied = document.execCommand("copy");
    holder.remove();
    button.focus();
  }
  button.dataset.done = copied ? "✓" : "failed";
  setTimeout(() => delete button.dataset.done, 2000);
}
