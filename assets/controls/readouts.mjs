// Painters for views of text: markup from the server, the stability verdict, text boxes and lists of options.

import { act } from "../core/actions.mjs";
import { all, make, one, setAttributes, setText, settingOf, show } from "../core/dom.mjs";
import { clearMessages } from "../core/messages.mjs";
import { doc, inGesture } from "../core/state.mjs";
import { definePainter } from "../core/views.mjs";

/**
 * Takes an element from the markup `before` to `after` by rewriting only its text, which spares the browser
 * new styles and boxes. Returns false, and changes nothing, if the tags differ too.
 * @param {HTMLElement} element
 * @param {string} before
 * @param {string} after
 */
function rewriteText(element, before, after) {
  // Each run of text becomes a full stop, so that "<b>0.5</b>" gives "<b>.</b>".
  const tags = (/** @type {string} */ markup) => markup.replace(/(^|>)[^<]+/g, "$1.");
  if (tags(before) !== tags(after)) return false;
  const fresh = /** @type {HTMLTemplateElement} */ (make("template"));
  fresh.innerHTML = after;
  const [from, to] = [fresh.content, element].map((root) =>
    document.createTreeWalker(root, NodeFilter.SHOW_TEXT),
  );
  while (from.nextNode() && to.nextNode()) {
    if (to.currentNode.nodeValue !== from.currentNode.nodeValue)
      to.currentNode.nodeValue = from.currentNode.nodeValue;
  }
  return true;
}

/**
 * Replaces an element's markup.
 * If the focus was inside, it goes to the new element with the same `data-keep`.
 * @param {HTMLElement} element
 * @param {string} markup
 */
function replaceMarkup(element, markup) {
  const focused = /** @type {HTMLElement | null} */ (element.querySelector(":focus"))?.dataset.keep;
  element.innerHTML = markup;
  if (focused) all(`[data-keep="${focused}"]`, element)[0]?.focus();
}

/**
 * Returns a painter that shows markup, or a refusal. The server writes it from numbers and escaped text only.
 * @param {HTMLElement} element
 * @returns {Painter}
 */
export function markupPainter(element) {
  let last = "";
  return (markup) => {
    element.classList.toggle("refused", Boolean(markup.refusal));
    if (markup.refusal) element.replaceChildren(make("p", { class: "aside refusal" }, markup.refusal));
    else if (markup !== last) {
      // After a refusal, `last` is that object and not markup.
      const isRewritten = typeof last === "string" && rewriteText(element, last, markup);
      if (!isRewritten) replaceMarkup(element, markup);
    }
    last = markup;
  };
}
definePainter("markup", markupPainter, { text: true });
// A drawing gets every frame while it is played, but counts as text during a drag.
definePainter("drawing", markupPainter, { text: inGesture });

definePainter(
  "verdict",
  (element) => {
    const word = make("strong");
    const reason = make("span", { class: "reason" });
    const notes = make("span", { class: "notes" });
    element.append(word, reason, " ", notes);
    return (result, live) => {
      // A changing radius read aloud on every frame would drown everything else.
      setAttributes(element, { "data-verdict": result.verdict, "aria-live": live ? "off" : "polite" });
      setText(word, result.word);
      setText(reason, `: ${result.reason}`);
      setText(notes, result.notes);
    };
  },
  { text: true },
);

/**
 * Makes a text box follow the document, except while it holds an edit. Enter or leaving the box submits the
 * edit, and Escape drops it.
 * @param {HTMLInputElement} box
 * @param {(text: string) => boolean | Promise<boolean>} submit says whether the text was taken
 * @returns {(text: string) => void} the function that shows a value in the box
 */
export function editableBox(box, submit) {
  let current = "";
  let editing = false;
  const restore = () => {
    editing = false;
    box.removeAttribute("aria-invalid");
    if (box.value !== current) box.value = current;
  };
  const send = async () => {
    if (!editing) return;
    editing = false;
    clearMessages();
    if (await submit(box.value)) {
      if (!editing) restore();
    } else if (document.activeElement === box) {
      // The mistake stays in view while it can be mended.
      editing = true;
      box.setAttribute("aria-invalid", "true");
    } else restore();
  };
  box.addEventListener("input", () => {
    editing = true;
    box.removeAttribute("aria-invalid");
  });
  box.addEventListener("blur", () => (box.hasAttribute("aria-invalid") ? restore() : send()));
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") send();
    if (event.key === "Escape") restore();
  });
  return (text) => {
    const changed = text !== current;
    current = text;
    if (changed && (!editing || box.hasAttribute("aria-invalid"))) restore();
  };
}

// The boxes for b, a, the gain and the delay, with the caution that their digits are too few.
definePainter(
  "boxes",
  (element) => {
    const caution = one("#fidelity");
    const boxes = /** @type {HTMLInputElement[]} */ (all("[data-box]", element)).map((box) => {
      const name = box.dataset.box ?? "";
      return {
        name,
        display: editableBox(box, async (text) => !(await act("edit_box", { box: name, text }, box)).error),
      };
    });
    let hasRoom = false;
    return (values, live) => {
      for (const { name, display } of boxes) display(values[name]);
      // The caution gains or loses its row only at rest.
      // In a drag it floats, so that the page does not shift.
      if (!live) hasRoom = Boolean(values.caution);
      show(caution, values.caution || hasRoom);
      caution.style.visibility = values.caution ? "" : "hidden";
      caution.classList.toggle("floating", !hasRoom);
      setText(one("span", caution), values.caution);
    };
  },
  { text: true },
);

definePainter(
  "options",
  (element) => {
    const select = /** @type {HTMLSelectElement} */ (element);
    return (options) => {
      select.length = options.length;
      options.forEach((/** @type {[number, string]} */ [value, text], /** @type {number} */ index) => {
        select.options[index].value = String(value);
        setText(select.options[index], text);
      });
      select.value = String(doc[settingOf(select)]);
    };
  },
  { text: true },
);

// A box whose text the server works out, and reads back with the action that the box names.
definePainter(
  "entry",
  (element) => {
    const box = /** @type {HTMLInputElement} */ (element);
    const display = editableBox(
      box,
      async (text) => !(await act(box.dataset.enter ?? "", { text }, box)).error,
    );
    return (text) => display(text.refusal ? "" : text);
  },
  { text: true },
);
