// What the browser keeps. Where storage is forbidden or full, the page carries on and forgets.

/**
 * @param {string} name
 * @param {"localStorage" | "sessionStorage"} [where]
 */
export function kept(name, where = "localStorage") {
  const key = `zetaplane-${name}`;
  /** @type {Payload} */
  let unsaved = null;
  return {
    /** @returns {Payload} null if there is nothing */
    get() {
      try {
        return unsaved ?? JSON.parse(window[where].getItem(key) ?? "null");
      } catch {
        return null;
      }
    },
    /** @param {Payload} value */
    set(value) {
      try {
        window[where].setItem(key, JSON.stringify(value));
        unsaved = null;
      } catch {
        unsaved = value;
      }
    },
  };
}

/** crypto.randomUUID does not exist on a plain-HTTP page. */
export const randomToken = () =>
  [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
