// Let ordinary Dash callbacks read and change the document, through Dash stores. They do the one-off work,
// such as previews and downloads. components/server/callbacks.py is the other half.

import { run } from "./bindings.mjs";
import { complain } from "./messages.mjs";
import { change, doc, moving, watch } from "./state.mjs";

/** @type {Doc | null} What the store "document" holds. */
let mirrored = null;

/**
 * Puts data in a `dcc.Store`, which sets off the callbacks that read it.
 * @param {string} id
 * @param {unknown} data
 */
export const store = (id, data) => dash_clientside.set_props(id, { data });

/** Copies the document to its store. It waits until motion stops, so that no callback fires in a drag. */
function mirror() {
  if (moving() || mirrored === doc) return;
  mirrored = doc;
  store("document", doc);
}

// The clientside callbacks, which pass on what a callback on the server has asked for.
Object.assign(dash_clientside, {
  zetaplane: {
    /** @param {Changes | null} changes */
    change(changes) {
      const unknown = Object.keys(changes ?? {}).find((key) => !(key in doc));
      if (unknown) complain(`“${unknown}” is not a key of the document.`);
      else change(changes ?? {});
    },
    /** @param {string} command */
    run(command) {
      run(command, new Event("callback"));
    },
  },
});

export function startCallbacks() {
  watch(mirror);
  mirror();
}
