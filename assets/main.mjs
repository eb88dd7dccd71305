// The one module that Dash loads. The others need the layout, so they wait until Dash has rendered it.

await new Promise((resolve) => {
  const observer = new MutationObserver(resolveIfRendered);
  function resolveIfRendered() {
    if (!document.querySelector("#app #spoken")) return;
    observer.disconnect();
    resolve(undefined);
  }
  observer.observe(document.body, { childList: true, subtree: true });
  resolveIfRendered();
});
await import("./start.mjs");

export {};
