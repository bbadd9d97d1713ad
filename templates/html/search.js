// The search box and the filter. All the content reads without them.
(() => {
  const form = document.querySelector("form");
  const [box, choice] = [form.querySelector("input"), form.querySelector("select")];
  const status = form.querySelector("output");
  const contents = document.querySelector("nav");
  /** @type {(selector: string, root?: ParentNode) => any[]} */
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const listed = new Map(all("li > a", contents).map((link) => [link.hash.slice(1), link.parentNode]));

  // Italic letters and accents become plain ones, and u_5, u[5], u_{5} and a typeset subscript become one spelling.
  const fold = (text) =>
    text.normalize("NFKD").replace(/[\p{M}_{}[\]$\\]/gu, "").replace(/[‘’′]/g, "'").replace(/[−–]/g, "-")
      .toLowerCase().replace(/\s+/g, " ").trim();
  const textOf = (selector, root) => fold(all(selector, root).map((element) => element.textContent).join(" "));
  // The spec of a manuscript's formula that has not been opened yet is still markup.
  const heldSpec = (claim) => fold(claim.querySelector("noscript")?.textContent.match(/<pre><code>([^<]*)/)?.[1] ?? "");

  let index;
  const buildIndex = () =>
    all(".section, .statement").map((element) => ({
      element,
      depth: Number(element.dataset.depth ?? Infinity),
      label: textOf("header > :first-child > b", element),
      name: textOf("header > :first-child > b, .standing .source", element),
      text: textOf("header > :first-child, .standing .source, .section > :first-child, .statement > :is(.prose, .note)", element),
      claims: all(".claim", element).map((claim) => ({
        claim,
        label: "",
        name: textOf(".caption > b", claim),
        text: textOf(".caption, .formula, .cause, .aside, pre:first-of-type", claim) + heldSpec(claim) +
          (claim.matches(".slip") ? " slips erratum errata misprint typo" : ""),
      })),
    }));

  // A number is matched whole, so that Theorem 1 is not Theorem 11 or Theorem 1.2.
  function pattern(words) {
    const literal = words.replace(/[.*+?^()|]/g, "\\$&");
    return new RegExp((/^\d/.test(words) ? "(?<![\\d.])" : "") + literal + (/\d$/.test(words) ? "(?!\\.?\\d)" : ""));
  }

  // Which field to look in, and the patterns that must all be there.
  function plan(typed) {
    const query = fold(typed).replace(/\b(?:equation|eqn?\.?|formula) ?\(?((?:\w\.)?\d[\w.]*)\)?/g, "($1)");
    const whole = pattern(query);
    const isIn = (field) => index.some((entry) => [entry, ...entry.claims].some((each) => whole.test(each[field])));
    // A reference leads to the thing itself, and not to all that mentions it.
    const named = /^(\p{L}+ [\w.]*\d|\(.+\))$/u.test(query) && ["label", "name"].find(isIn);
    if (named) return [named, [whole]];
    return ["text", isIn("text") ? [whole] : query.split(" ").map(pattern)];
  }

  function show(element, isShown) {
    if (element.hidden === isShown) element.hidden = !isShown;
    const entry = listed.get(element.id);
    if (entry) entry.hidden = !isShown;
  }

  function apply() {
    const [typed, wanted] = [box.value.trim(), choice.value];
    const isFiltered = Boolean(typed || wanted);
    if (!isFiltered && !index) return;
    index ??= buildIndex();
    const [field, patterns] = plan(typed);
    let [found, total, headings] = [0, 0, []];
    for (const entry of index) {
      if (entry.depth !== Infinity) {
        headings = [...headings.filter((outer) => outer.depth < entry.depth), entry];
        show(entry.element, !isFiltered);
        continue;
      }
      const missing = patterns.filter((each) => ![entry, ...headings].some((outer) => each.test(outer[field])));
      let isShown = !wanted && missing.length === 0;
      for (const { claim, [field]: text } of entry.claims) {
        const matches = (!wanted || claim.classList.contains(wanted)) && missing.every((each) => each.test(text));
        show(claim, matches);
        isShown ||= matches;
        found += matches;
        total += 1;
      }
      show(entry.element, isShown);
      if (isShown) headings.forEach((heading) => show(heading.element, true));
    }
    all(".overview").forEach((part) => (part.hidden = isFiltered));
    const terms = [typed && `“${typed}”`, wanted && choice.selectedOptions[0].text].filter(Boolean).join(", ");
    const noun = choice.options[0].text.replace("all ", "");
    status.textContent = isFiltered ? `Showing only ${found} of ${total} ${noun}: ${terms}.` : "";
  }

  function readAddress() {
    const fields = new URLSearchParams(location.search);
    box.value = fields.get("q") ?? "";
    choice.value = fields.get("show") ?? "";
    if (choice.selectedIndex < 0) choice.value = "";
    apply();
    // A link to something that is filtered out brings it back.
    if (location.search && document.getElementById(location.hash.slice(1))?.closest("[hidden]")) {
      history.replaceState(null, "", location.pathname + location.hash);
      readAddress();
    }
  }

  // Starting a search is a step that Back undoes. Changing it is not.
  function writeAddress() {
    const address = new URL(location.href);
    const isNewStep = !address.search;
    const fields = [box, choice].filter((each) => each.value).map((each) => [each.name, each.value]);
    address.search = String(new URLSearchParams(fields));
    address.hash = "";
    if (address.search === location.search) return;
    history[isNewStep ? "pushState" : "replaceState"](null, "", address);
    apply();
    scrollTo(0, 0);
  }

  form.hidden = false;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", writeAddress);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && form.contains(document.activeElement)) {
      form.reset();
      writeAddress();
    }
    if (event.key !== "/" || event.target === box || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    box.focus();
  });
  // Where the contents are not at the side, they would stand between the summary and the errata.
  contents.querySelector("details").open = getComputedStyle(contents).position === "fixed";
  addEventListener("popstate", readAddress);
  readAddress();
})();
