// Small helpers that every module uses, most of them for the DOM. None reads a string as markup.

/**
 * Returns the first element that matches. It throws if there is none.
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function one(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`The layout has no ${selector}`);
  return /** @type {T} */ (found);
}

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
export function all(selector, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * Finds an element that is known to be an <input>.
 * @param {string} selector
 */
export const input = (selector) => /** @type {HTMLInputElement} */ (one(selector));

/**
 * Returns the nearest element that matches, at or above an event's target.
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export const closest = (event, selector) =>
  event.target instanceof Element ? event.target.closest(selector) : null;

/**
 * Sets attributes and returns the element. It writes only those that differ, which spares a reflow.
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number | boolean>} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Shows an element if `shown` is truthy, and otherwise hides it.
 * @param {HTMLElement} element
 * @param {unknown} shown
 */
export const show = (element, shown) => element.toggleAttribute("hidden", !shown);

/**
 * @param {string} tag
 * @param {Record<string, string | number | boolean>} [attributes]
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = setAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number | boolean>} [attributes]
 * @param {(Node | string)[]} children
 */
export function makeSvg(tag, attributes = {}, ...children) {
  const element = setAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.append(...children);
  return element;
}

/**
 * Returns whether a key press belongs to a field or a dialog, and not to the page's shortcuts.
 * @param {Event} event
 */
export const isTyping = (event) =>
  Boolean(closest(event, "input:not([type=range], [type=checkbox]), textarea, select, dialog"));

/**
 * Returns the name of the setting that a control is bound to. components/wiring.py has checked it.
 * @param {HTMLElement} control
 */
export const settingOf = (control) => /** @type {Key} */ (control.dataset.setting);

/**
 * What the server sends once, with the layout: the first document, the address at which other devices reach
 * the page (if they can), the styles of curves, and the layout for Plotly.
 * @type {{first: Doc, address: string, styles: Payload, layout: Payload}}
 */
export const configuration = JSON.parse(one("#app").dataset.configuration ?? "{}");

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * Runs `work`, and reports an error in place of throwing it, so that the caller's loop goes on.
 * @param {() => unknown} work
 */
export function runGuarded(work) {
  try {
    work();
  } catch (error) {
    reportError(error);
  }
}

/** @type {Record<string, Point | undefined>} Each arrow key's direction on the screen, as [right, down]. */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
