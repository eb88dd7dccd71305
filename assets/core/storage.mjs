// Keep values in the browser's storage, and make random tokens.

/**
 * Returns `get` and `set` for one stored JSON value. If storage is forbidden or full, the value is held in
 * memory, and so is lost at a reload.
 * @param {string} name
 * @param {"localStorage" | "sessionStorage"} [where]
 */
export function storageItem(name, where = "localStorage") {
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

/** Returns 16 random hexadecimal digits. (crypto.randomUUID does not exist on a plain-HTTP page.) */
export const randomToken = () =>
  [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
