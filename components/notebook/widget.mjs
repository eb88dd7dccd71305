// The notebook's half of the widget. It shows the page in an iframe, and passes the filter both ways between
// that page and the kernel's model. assets/panels/embed.mjs is the page's half.

const SHARED = ["filter", "formula", "letters"];

/** @param {{model: Payload, el: HTMLElement}} widget */
function render({ model, el }) {
  const frame = document.createElement("iframe");
  const page = new URL(model.get("_page"), location.href);
  Object.assign(frame, { src: page.href, title: "Zetaplane", allow: "autoplay" });
  /** True while the page's values are written to the model, so that they are not sent back. */
  let receiving = false;
  const resize = () =>
    frame.setAttribute("style", `width: 100%; height: ${model.get("height")}px; border: 0`);
  const sendToPage = () => {
    if (receiving) return;
    const values = Object.fromEntries(SHARED.map((key) => [key, model.get(key)]));
    frame.contentWindow?.postMessage(values, page.origin);
  };

  /** @param {MessageEvent} event */
  const receiveFromPage = ({ source, origin, data }) => {
    if (source !== frame.contentWindow || origin !== page.origin) return;
    // The page sends an empty message when it has loaded.
    // The filter may have changed since its link was written.
    if (!data.filter) return sendToPage();
    receiving = true;
    for (const key of SHARED) model.set(key, data[key]);
    model.save_changes();
    receiving = false;
  };

  resize();
  el.append(frame);
  addEventListener("message", receiveFromPage);
  for (const key of SHARED) model.on(`change:${key}`, sendToPage);
  model.on("change:height", resize);
  return () => removeEventListener("message", receiveFromPage);
}

export default { render };
