// Download a file, read a file that the user chose, and copy to the clipboard.

import { make } from "./dom.mjs";
import { MAX_TEXT } from "./generated.mjs";

// The browser has this long to start a download before its data is released.
const RELEASE_MS = 10000;
const COPIED_MARK_MS = 2000;

/**
 * Saves a file under a name made from its title: "2 poles, 1 zero" and ".svg" give "poles_1_zero.svg".
 * @param {Blob} blob
 * @param {string} extension
 * @param {string} title
 */
export function download(blob, extension, title) {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^[_\d]+|_$/g, "");
  const href = URL.createObjectURL(blob);
  make("a", { href, download: stem + extension }).click();
  setTimeout(() => URL.revokeObjectURL(href), RELEASE_MS);
}

/**
 * Copies text to the clipboard, and shows on the button whether that worked.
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
  setTimeout(() => delete button.dataset.done, COPIED_MARK_MS);
}

/**
 * Resolves to a file's bytes in base64. A file that is too long is cut one byte past the limit, which is
 * enough for the server to refuse it.
 * @param {Blob} file
 * @returns {Promise<string>}
 */
export const base64Of = (file) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result ?? "").split(",")[1] ?? "");
    reader.readAsDataURL(file.slice(0, MAX_TEXT + 1));
  });
