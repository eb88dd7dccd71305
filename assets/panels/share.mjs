// The Share dialog: copy the link or the code, and save figures. Dash callbacks make the code and the data.

import { commands } from "../core/bindings.mjs";
import { store } from "../core/callbacks.mjs";
import { closest, input, make, one } from "../core/dom.mjs";
import { copy, download } from "../core/files.mjs";
import { DEFAULTS } from "../core/generated.mjs";
import { linkFor, pageAddress } from "../core/link.mjs";
import { doc, moving, watch } from "../core/state.mjs";
import { asFile, inLightTheme, pictures } from "../plots/images.mjs";

const dialog = /** @type {HTMLDialogElement} */ (one("#share-box"));
const link = input("#share-link");
const language = input("#share-language");
const figure = input("#share-figure");

function showLink() {
  link.value = `${pageAddress()}#${linkFor({ ...doc, embed: DEFAULTS.embed })}`;
  store("shared-link", link.value);
}

commands.share = () => {
  figure.replaceChildren(...[...pictures().keys()].map((title) => make("option", {}, title)));
  dialog.showModal();
  showLink();
};
commands["copy-link"] = (ending, event) => copy(link.value + ending, closest(event, "button"));
commands["copy-embed"] = (_, event) => {
  const src = `${pageAddress()}#${linkFor({ ...doc, embed: true, panel: "" })}`;
  const frame = make("iframe", { src, title: doc.title || "Zetaplane", width: 760, height: 480 });
  return copy(frame.outerHTML, closest(event, "button"));
};
commands.copy = (text, event) => copy(text, closest(event, "button"));
commands["copy-code"] = (_, event) => copy(one("#share-code").textContent ?? "", closest(event, "button"));
commands.figure = async (format) => {
  const draw = pictures().get(figure.value);
  if (!draw) return;
  const picture = await inLightTheme(draw);
  download(await asFile(picture, format), `.${format}`, `${doc.title} ${figure.value.toLowerCase()}`);
};
language.addEventListener("change", () => store("shared-language", language.value));
watch(() => {
  // The microtask waits until the document's own store has been set.
  if (dialog.open && !moving()) queueMicrotask(showLink);
});
