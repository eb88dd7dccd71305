// What is wrong with a step's stage as it stands, in words. Run in the page.
() => {
  const faults = [];
  const visible = (selector) =>
    [...document.querySelectorAll(selector)].filter((each) =>
      each.checkVisibility({ visibilityProperty: true }),
    );
  /** Whether all of it is on screen, with nothing over it. */
  const inView = (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const x = (left + right) / 2;
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(x, y)));
  };
  const projected = document.documentElement.hasAttribute("data-projector");
  const answered = visible(".step .why").length > 0;

  if (!document.querySelector(".staged")) faults.push("there is no stage");
  if (visible(".tabs, .cards, .coefficients, .curtain, #design, #open").length)
    faults.push("the workbench shows");
  if (visible(".plot-handle.grip").length) faults.push("the mask can be moved");
  if (visible(".pictured").length > 2) faults.push("more than the step is about");
  if (visible(".refused, #exhibits .refusal").length) faults.push("a view has nothing to show");
  if (!visible(".pictured, #exhibits > .on-stage, #exhibits .on-stage").length) {
    if (document.querySelector("#exhibits").offsetHeight > 20) faults.push("what is hidden takes room");
  }
  for (const control of visible("#exhibits :is(input, select, button)"))
    if (!inView(control))
      faults.push(`out of view: ${control.getAttribute("aria-label") ?? control.textContent}`);
  for (const selector of ['[data-go="next"]', '[data-command*="explore"]'])
    if (!visible(selector).some(inView)) faults.push(`out of view: ${selector}`);

  const wanted = answered ? ".step .why" : ".choices button, .step .answer input, .checks li";
  if (!visible(wanted).every(inView)) faults.push(`out of view: ${wanted}`);
  if (!answered && visible(".choices button").length && visible('.handle[aria-disabled="false"]').length)
    faults.push("a root can be moved before the choice");
  for (const row of visible(".checks li:not(.met)"))
    if (!row.querySelector("em").textContent) faults.push("an unmet condition does not say which way to go");

  for (const graph of visible(".pictured > .graph")) {
    const [over, under] = [".over", ".under"].map((side) =>
      [...graph.querySelectorAll(`.forbidden${side}`)].map((zone) => zone.getBoundingClientRect()),
    );
    for (const top of over) {
      const foot = under.find((box) => Math.abs(box.left - top.left) < 1);
      if (foot && foot.top - top.bottom < 6) faults.push("a goal’s two bounds merge");
    }
  }
  for (const text of projected
    ? visible(".step .prose > :is(h3, p:not(.aside)), .choices button, .posed math")
    : [])
    if (Number.parseFloat(getComputedStyle(text).fontSize) < innerHeight / 27)
      faults.push("small type in a hall");
  return faults;
};
