// What is wrong with the layout as it stands, in words. Run in the page.
() => {
  const faults = [];
  const name = (element) =>
    `${element.closest("[class]").className.baseVal ?? element.closest("[class]").className} “${element.textContent.slice(0, 24)}”`;
  const cut = (a, b) => ({
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  });
  const [across, down] = [(box) => box.right - box.left, (box) => box.bottom - box.top];
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  const shown = (element) =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) &&
    !element.closest(".unseen, .messages, #solution [open] > summary");
  /** The part of a box that its ancestors leave in view. */
  const inView = (box, element) => {
    let seen = cut(box, screen);
    for (let each = element; each !== document.body; each = each.parentElement) {
      const { overflow, display } = getComputedStyle(each);
      if (overflow !== "visible" && display !== "contents") seen = cut(seen, each.getBoundingClientRect());
    }
    return seen;
  };
  const seen = (selector) =>
    [...document.querySelectorAll(selector)]
      .filter(shown)
      .map((each) => inView(each.getBoundingClientRect(), each));

  const root = document.documentElement;
  if (root.scrollWidth > innerWidth || root.scrollHeight > innerHeight) faults.push("the page scrolls");
  for (const each of document.querySelectorAll(".desk, .side, .cards, .toolbar, .tabs, .regions"))
    if (each.scrollWidth > each.clientWidth + 1) faults.push(`scrolls sideways: ${name(each)}`);

  const least = (selector, width, height) =>
    seen(selector).some((box) => across(box) >= width && down(box) >= height) ||
    faults.push(`too little of ${selector}`);
  least("#plane", 180, 170);
  const wide = innerWidth >= 1000 ? 400 : 240;
  // A stage gives no room to a picture that is hidden.
  if (!document.querySelector(".staged"))
    least(".plot:not(.unwatched) > :is(.graph, .curtain), .diagram, .relief", wide, 80);
  else if (document.querySelector(".pictured"))
    least(".pictured > .graph, .pictured:not(.plot)", Math.min(wide, 390), 80);
  if (seen(".side").length) least(".side", 240, 200);
  for (const box of seen("#coeff-b, #coeff-a"))
    if (down(box) > 0 && across(box) < 120) faults.push("b or a is narrow");
  const columns = new Set(
    seen(".side, .plane-panel, .views, .cards")
      .filter((box) => down(box) > 0)
      .map((box) => Math.round(box.left / 50)),
  );
  if (columns.size > 3) faults.push("more than three columns");
  for (const each of [...document.querySelectorAll(".plots > .plot > .graph")].filter(shown))
    if (each.matches(".refused")) faults.push(`an empty plot: ${each.id}`);

  for (const math of [...document.querySelectorAll("#app math")].filter(shown)) {
    const parts = [...math.querySelectorAll("mi, mn")].map((part) => part.getBoundingClientRect());
    const isCut = parts.some(
      (box) => down(inView(box, math)) > 0 && across(inView(box, math)) < across(box) - 1.5,
    );
    if (isCut) faults.push(`a formula is cut: ${name(math)}`);
  }
  for (const diagram of [...document.querySelectorAll(".diagram")].filter(shown))
    if (diagram.scrollWidth > diagram.clientWidth + 1) faults.push("the block diagram does not fit");
  if (seen(".toolbar").some((box) => down(box) > 56 * (parseFloat(getComputedStyle(root).fontSize) / 16)))
    faults.push("the toolbar has more than one row");

  const touch = matchMedia("(pointer: coarse)").matches;
  for (const control of [
    ...document.querySelectorAll("button, input, select:enabled, summary, textarea"),
  ].filter(shown)) {
    const box = control.getBoundingClientRect();
    const visible = inView(box, control.parentElement);
    const scrolls = control.closest(".desk");
    if (
      (down(visible) > 0 && across(visible) < across(box) - 1) ||
      (!scrolls && down(visible) < down(box) - 1)
    )
      faults.push(`clipped: ${name(control)}`);
    if (control.matches("button, [data-coordinate]") && control.scrollWidth > control.clientWidth + 1)
      faults.push(`overfull: ${name(control)}`);
    if (touch && down(box) < 43.5) faults.push(`small to touch: ${name(control)}`);
    if (
      touch &&
      control.matches("input[type=text], select, textarea") &&
      Number.parseFloat(getComputedStyle(control).fontSize) < 16
    )
      faults.push(`zooms an iPhone: ${name(control)}`);
  }

  const words = [];
  const walker = document.createTreeWalker(document.querySelector("#app"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const [node, element] = [walker.currentNode, walker.currentNode.parentElement];
    // A root's count goes wherever the root is put. A warning is a banner, with a background of its own.
    if (
      !node.data.trim() ||
      element.closest("option, textarea, .count, .notes, #fidelity") ||
      !shown(element)
    )
      continue;
    const range = document.createRange();
    range.selectNode(node);
    // What scrolls under a panel's head or foot is covered by it.
    const covers = [...(element.closest(".side")?.querySelectorAll(":scope > .bar") ?? [])].filter(
      (bar) =>
        shown(bar) && !bar.contains(element) && getComputedStyle(bar).backgroundColor !== "rgba(0, 0, 0, 0)",
    );
    const isCovered = (box) => covers.some((bar) => down(cut(box, bar.getBoundingClientRect())) > 0);
    for (const box of range.getClientRects())
      if (!isCovered(box)) words.push({ element, box: inView(box, element) });
  }
  words.forEach((first, index) => {
    for (const second of words.slice(index + 1)) {
      const both = cut(first.box, second.box);
      const oneFormula = first.element.closest("math")?.contains(second.element);
      // The boxes of letters are taller than their ink, by a share of their size.
      const slack = Math.max(4, 0.25 * Math.min(down(first.box), down(second.box)));
      const inOneParagraph = first.element.closest("p, li, button")?.contains(second.element);
      if (across(both) > 2 && down(both) > (inOneParagraph ? 2 * slack : 4) && !oneFormula)
        faults.push(`${name(first.element)} is over ${name(second.element)}`);
    }
  });
  return [...new Set(faults)];
};
