// The filter and the search box. All the content reads without them.
(() => {
  const form = document.querySelector(".filter");
  const search = form.querySelector("[type=search]");
  const status = form.querySelector("output");
  const contents = document.querySelector("nav");
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const listed = new Map(all("li > a", contents).map((link) => [link.hash.slice(1), link.parentNode]));

  // Folds the italic letters of MathML, and accents, into plain ones.
  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ");
  const textOf = (selector, root) => fold(all(selector, root).map((element) => element.textContent).join(" "));

  let index;
  const buildIndex = () =>
    all(".section, .statement").map((element) => ({
      element,
      depth: Number(element.dataset.depth ?? Infinity),
      text: textOf("header > :first-child, :scope > :is(.prose, .note)", element),
      claims: all(".claim", element).map((claim) => ({ claim, text: textOf(".caption, .formula, .aside, pre:first-of-type", claim) })),
    }));

  function show(element, isShown) {
    if (element.hidden === isShown) element.hidden = !isShown;
    const entry = listed.get(element.id);
    if (entry) entry.hidden = !isShown;
  }

  function apply() {
    index ??= buildIndex();
    const verdict = form.elements.verdict.value;
    const query = fold(search.value).trim();
    // "lemma 2" is first taken as a phrase, since nearly every claim has a 2 in it.
    const isPhrase = index.some(({ text, claims }) => text.includes(query) || claims.some((each) => each.text.includes(query)));
    const words = isPhrase ? [query] : query.split(" ");
    const isFiltered = Boolean(verdict || query);
    let [found, total, headings] = [0, 0, []];
    for (const { element, depth, text, claims } of index) {
      if (depth !== Infinity) {
        headings = [...headings.filter((outer) => outer.depth < depth), { element, depth }];
        show(element, !isFiltered);
        continue;
      }
      const missing = words.filter((word) => !text.includes(word));
      let isShown = !verdict && missing.length === 0;
      for (const { claim, text } of claims) {
        const matches = (!verdict || claim.classList.contains(verdict)) && missing.every((word) => text.includes(word));
        show(claim, matches);
        isShown ||= matches;
        found += matches;
        total += 1;
      }
      show(element, isShown);
      if (isShown) headings.forEach((heading) => show(heading.element, true));
    }
    status.textContent = isFiltered ? `Showing ${found} of ${total} claims.` : "";
  }

  function clear() {
    form.reset();
    apply();
  }

  // A link to something that is filtered out brings it back.
  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target?.closest("[hidden]")) return;
    clear();
    target.scrollIntoView();
  }

  form.hidden = false;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    apply();
    const part = form.parentNode;
    if (part.getBoundingClientRect().top < 0) part.scrollIntoView();
  });
  addEventListener("hashchange", () => reveal(location.hash));
  addEventListener("click", (event) => reveal(event.target.closest("a[href^='#']")?.getAttribute("href") ?? ""));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && form.contains(event.target)) clear();
    if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    search.focus();
  });
  // Where the contents are not at the side, they would stand between the summary and the errata.
  contents.querySelector("details").open = getComputedStyle(contents).position === "sticky";
})();
