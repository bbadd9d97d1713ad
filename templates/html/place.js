// Keeps the reader's place through reload, Back and Forward, and each marked difference in view.
// What is far from the screen has only a guessed height, so a place is kept as an element and not as a distance.
(() => {
  const blocks = [...document.querySelectorAll("#summary, h3[id], .erratum, .noted, .section, .statement")];
  let timer;

  function remember() {
    clearTimeout(timer);
    const reaches = (element) => element.getBoundingClientRect().bottom > 0;
    const block = blocks.find(reaches);
    const element = [...(block?.querySelectorAll(".claim") ?? [])].find(reaches) ?? block;
    if (element) history.replaceState({ id: element.id, top: element.getBoundingClientRect().top }, "");
  }

  function goTo(id, top) {
    const element = document.getElementById(id);
    if (!element || element.closest("[hidden]")) return;
    element.scrollIntoView();
    if (top !== undefined) scrollBy(0, element.getBoundingClientRect().top - top);
  }

  // The heights around a place are known only after it has been drawn.
  let visit = 0;
  async function restore() {
    const own = ++visit;
    const { id, top } = history.state ?? { id: location.hash.slice(1) };
    for (let round = 0; round < 4 && own === visit; round += 1) {
      clearTimeout(timer);
      if (id) goTo(id, top);
      await document.fonts.ready;
      await new Promise(requestAnimationFrame);
    }
  }

  history.scrollRestoration = "manual";
  addEventListener("scroll", () => {
    clearTimeout(timer);
    timer = setTimeout(remember, 200);
  });
  // The place that is left must be kept before the address changes, and the reader's own move ends a restoring.
  for (const kind of ["click", "beforeinput", "focusin"]) addEventListener(kind, remember, true);
  for (const kind of ["wheel", "touchstart", "keydown", "input"]) addEventListener(kind, () => (visit += 1));
  addEventListener("beforeunload", remember);
  addEventListener("popstate", restore);
  // A link to where the address already points changes nothing in the history.
  addEventListener("click", (event) => {
    if (!(event.target instanceof Element) || event.target.closest("a")?.getAttribute("href") !== location.hash) return;
    history.replaceState(null, "");
    restore();
  });
  restore();

  // A part of a formula that cannot break scrolls in its own block.
  const centring = new IntersectionObserver((entries) => {
    for (const { target: formula } of entries.filter((entry) => entry.isIntersecting)) {
      const [mark, frame] = [formula.querySelector(".changed"), formula].map((each) => each.getBoundingClientRect());
      const margin = Math.max(0, frame.width - mark.width) / 2;
      if (mark.right > frame.right) formula.scrollLeft += mark.left - frame.left - margin;
    }
  });
  document.querySelectorAll(".formula:has(.changed)").forEach((formula) => centring.observe(formula));
})();
