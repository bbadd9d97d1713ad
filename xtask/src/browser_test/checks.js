// What must hold of a report's page. Each check throws if it does not.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
  const expect = (holds, what) => {
    if (!holds) throw new Error(what);
  };
  const search = () => document.querySelector("[type=search]");
  const type = (text) => {
    search().value = text;
    search().dispatchEvent(new Event("input", { bubbles: true }));
  };
  const showsAll = () => shown(".claim").length === all(".claim").length && all(".claim").length > 0;

  return {
    fitsItsWidth() {
      // Articles are otherwise not laid out off the screen, and clip what overflows.
      all("article").forEach((article) => (article.style.contentVisibility = "visible"));
      all("details").forEach((details) => (details.open = true));
      const { scrollWidth, clientWidth } = document.documentElement;
      expect(scrollWidth <= clientWidth, `the page is ${scrollWidth} pixels wide in a window of ${clientWidth}`);
    },

    async setsItsFormulas() {
      await document.fonts.ready;
      expect([...document.fonts].some((font) => font.family.includes("Math") && font.status === "loaded"), "the maths font is not loaded");
      expect(all(".formula math").length > 0, "there is no formula");
      expect(all(".formula code, .algorithm code").length === 0, "a formula is shown as its LaTeX");
    },

    hasSoundLinks() {
      const ids = all("[id]").map((element) => element.id);
      expect(new Set(ids).size === ids.length, "two elements have the same id");
      for (const href of all("[href]:not(link)").map((link) => link.getAttribute("href"))) {
        expect(href.startsWith("#") ? document.getElementById(href.slice(1)) : /^(https?|mailto):/.test(href), `a link leads to ${href}`);
      }
    },

    filtersByVerdict() {
      const [everything, ...choices] = all("[name=verdict]");
      expect(choices.length > 0, "there is no verdict to choose");
      for (const choice of choices) {
        choice.click();
        const [wanted, found] = [all(`.claim.${choice.value}`), shown(".claim")];
        expect(wanted.length > 0 && found.length === wanted.length && found.every((claim, at) => claim === wanted[at]), `the filter ${choice.value} shows other claims`);
        expect(shown(".statement").every((statement) => statement.querySelector(`.claim.${choice.value}`)), "an empty statement is shown");
      }
      everything.click();
      expect(showsAll(), "the filter does not let go");
    },

    searches() {
      const name = all(".caption > code").at(-1);
      type(name.textContent.toUpperCase());
      expect(name.checkVisibility() && !showsAll(), `a search for ${name.textContent} does not single it out`);
      type("nothing-has-this-in-it");
      expect(shown(".statement").length === 0, "a search for nonsense finds something");
      type("");
      expect(showsAll(), "the search does not let go");
    },

    async followsLinksThroughTheFilter() {
      type("nothing-has-this-in-it");
      const link = document.querySelector(".erratum h4 a[href^='#claim']");
      link.click();
      await new Promise((resolve) => setTimeout(resolve, 500));
      const claim = document.getElementById(link.hash.slice(1));
      const { top } = claim.getBoundingClientRect();
      expect(claim.checkVisibility() && top >= 0 && top < innerHeight, `a link leaves its claim at ${top} pixels`);
    },

    isNarrowed() {
      expect(document.activeElement.form && !showsAll(), "the keys did not narrow the list");
    },

    showsEveryClaim() {
      expect(showsAll(), "a claim is hidden");
    },

    hasNoDeadControls() {
      expect(shown("input").length === 0, "a control that needs a script is shown");
    },

    showsHostileTextAsText() {
      expect(window.injected === undefined, "a script from a spec ran");
      expect(all("script").length === 1 && all("style").length === 1, "a spec added a script or a style");
      expect(all("img, iframe, [onload], [onerror], [src]").length === 0, "a spec added an element");
      for (const place of ["h1", ".statement > header", ".statement .prose", ".claim pre", ".notice", ".graph title"]) {
        expect(all(place).some((element) => element.textContent.includes("<script>")), `the text in ${place} is lost`);
      }
    },
  };
})()
