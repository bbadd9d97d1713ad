// What must hold of a report's page. Each check throws if it does not.
(() => {
  /** @returns {any[]} */
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => all(selector)[0];
  const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
  const expect = (holds, what) => {
    if (!holds) throw new Error(what);
  };
  const set = (control, value) => {
    control.value = value;
    control.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const type = (text) => set(one("[type=search]"), text);
  const choose = (value) => set(one(".filter select"), value);
  const frames = async (count) => {
    for (let frame = 0; frame < count; frame += 1) await new Promise(requestAnimationFrame);
  };
  const settled = () => document.fonts.ready.then(() => frames(12));
  const barBottom = () => one(".filter").getBoundingClientRect().bottom;
  const isAtTop = (element) => {
    const { top } = element.getBoundingClientRect();
    const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
    expect(element.checkVisibility() && top >= barBottom() && top < (isAtEnd ? innerHeight : 120), `a link leaves ${element.id} at ${top} pixels`);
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
        const isFilter = all(".filter option").some((option) => href === `?show=${option.value}`);
        expect(href.startsWith("#") ? document.getElementById(href.slice(1)) : isFilter || /^(https?|mailto):/.test(href), `a link leads to ${href}`);
      }
    },

    async showsEveryDifference() {
      const marks = shown(".changed");
      expect(marks.length > 0, "no difference is marked");
      for (const mark of marks) {
        // Only up and down: a reader cannot be expected to scroll a formula sideways.
        if (mark.getBoundingClientRect().top > innerHeight - 100) {
          scrollBy(0, mark.getBoundingClientRect().top - 100);
          await frames(3);
        }
        const { left, right } = mark.getBoundingClientRect();
        for (let frame = mark.parentElement; frame; frame = frame.parentElement) {
          const edges = frame.getBoundingClientRect();
          const isInside = getComputedStyle(frame).overflowX === "visible" || (left >= edges.left - 1 && right <= edges.right + 1);
          expect(isInside && right <= innerWidth, `${mark.textContent} is out of view in ${mark.closest("[id]")?.id}`);
        }
      }
      for (const map of shown(".map > div > svg")) {
        expect(map.getBoundingClientRect().right <= innerWidth, `a map is cut off in ${map.closest("[id]").id}`);
      }
    },

    async keepsFocusInView() {
      const link = one(".erratum h4 a") ?? one(".glance a");
      link.scrollIntoView();
      await settled();
      scrollBy(0, link.getBoundingClientRect().top - 10);
      link.focus();
      await settled();
      expect(link.getBoundingClientRect().top >= barBottom(), "the focus is under the search bar");
    },

    filtersClaims() {
      const choices = all(".filter option").map((option) => option.value).slice(1);
      expect(choices.length > 0, "there is no filter to choose");
      for (const choice of choices) {
        choose(choice);
        const [wanted, found] = [all(`.claim.${choice}`), shown(".claim")];
        expect(wanted.length > 0 && found.length === wanted.length && found.every((claim, at) => claim === wanted[at]), `the filter ${choice} shows other claims`);
        expect(shown(".statement").every((statement) => statement.querySelector(`.claim.${choice}`)), "an empty statement is shown");
      }
      choose("");
      expect(showsAll(), "the filter does not let go");
    },

    findsWhatReadersOfThePaperType() {
      const found = (text, selector) => {
        type(text);
        return shown(selector).map((element) => element.id);
      };
      const finds = (text, ending) => {
        const claims = found(text, ".claim");
        expect(claims.some((id) => id.endsWith(ending)) && !showsAll(), `a search for ${text} misses ${ending}`);
      };
      finds("Halley's", "-thm5");
      finds("u_5", "-u5");
      finds("u_{5}", "-u5");
      finds("asymptotic expansion of Chebyshev", "-lem14-u");
      finds("slip", "-t-compose");
      for (const text of ["equation (7)", "eq. 7", "(7)"]) {
        const claims = found(text, ".claim");
        expect(claims.some((id) => id.endsWith("-u5")) && claims.every((id) => id.includes("-u5")), `${text} finds ${claims}`);
      }
      for (const number of [1, 13]) {
        const statements = found(`Theorem ${number}`, ".statement");
        expect(statements.length === 1 && statements[0].endsWith(`-theorem-${number}`), `Theorem ${number} finds ${statements}`);
      }
      type("");
    },

    async opensWithThePapersSlips() {
      scrollTo(0, 0);
      await settled();
      const [headline, lead] = [one(".headline"), one(".lead")];
      const slips = one("#findings > section").querySelectorAll(".erratum.slips").length;
      expect(slips === 7 && headline.textContent.startsWith("7 slips"), `${slips} slips are listed under "${headline.textContent}"`);
      expect(lead.textContent.includes("x≠r2"), `the summary says "${lead.textContent}"`);
      expect(lead.getBoundingClientRect().bottom < innerHeight && barBottom() < 100, "the first screen lacks the findings or the search box");
    },

    async opensWithItsFindings() {
      scrollTo(0, 0);
      await settled();
      const failing = all(".claim.fails");
      const listed = all(".glance a").map((link) => link.hash.slice(1));
      expect(failing.length === 2 && failing.every((claim, at) => claim.id === listed[at]), `the list at the top has ${listed}`);
      expect(one(".glance").getBoundingClientRect().top < innerHeight, "the first screen lacks the findings");
      for (const claim of failing) {
        expect(claim.querySelector("details").open && claim.querySelector(".as-printed .changed") && claim.querySelector(".replacement .changed"), `${claim.id} does not show its correction`);
      }
    },

    readsAsTheManuscript() {
      const text = one("#statements").textContent;
      const places = ["Sums of powers", "<img src=x", "(1)", "Theorem 1", "Sum this", "Products", "The class numbers", "None has a formula"].map((words) => text.indexOf(words));
      expect(places.every((place, at) => place > (places[at - 1] ?? -1)), `the text is lost or out of order: ${places}`);
      expect(!("injected" in window) && all("script").length === 1 && all("img").length === 0, "the manuscript added an element");
      expect(all(".claim").every((claim) => claim.querySelector(".as-printed math")), "a formula is not typeset");
      type("equation 2");
      expect(shown(".claim").length === 1 && shown(".prose").length === 1, "a number does not find its formula with its sentence");
      type("");
    },

    async cuesWhatIsClipped() {
      const [articles, closed] = [all("article"), all(".claim > details:not([open])")];
      const layOut = (isWhole) => {
        articles.forEach((article) => (article.style.contentVisibility = isWhole ? "visible" : ""));
        closed.forEach((details) => (details.open = isWhole));
      };
      layOut(true);
      await settled();
      expect(all(".claim.holds").every((claim) => claim.querySelector(".read math")), "a formula does not open to show its reading");
      const clips = (element) => getComputedStyle(element).overflowX !== "visible" && element.scrollWidth > element.clientWidth + 2;
      const clipped = all("main *:has(math)").filter(clips);
      const uncued = clipped.find((element) => !getComputedStyle(element).backgroundImage.includes("gradient"));
      layOut(false);
      expect(!uncued, `${uncued?.textContent} is clipped with no cue`);
      expect(clipped.length > 0 || innerWidth > 400, "nothing is wide enough to try the cue");
    },

    searches() {
      const name = all(".caption > code, .source > code").at(-1);
      type(name.textContent.toUpperCase());
      expect(name.closest(".claim").checkVisibility() && !showsAll(), `a search for ${name.textContent} does not single it out`);
      type("nothing-has-this-in-it");
      expect(shown(".statement").length === 0, "a search for nonsense finds something");
      type("");
      expect(showsAll(), "the search does not let go");
    },

    async followsLinksThroughTheFilter() {
      type("nothing-has-this-in-it");
      const link = one(".erratum h4 a[href^='#claim'], .glance a[href^='#formula']");
      link.click();
      await settled();
      isAtTop(document.getElementById(link.hash.slice(1)));
    },

    narrow() {
      type("1");
      choose(all(".filter option")[2].value);
    },

    widen() {
      type("");
      choose("");
    },

    saysThatItIsFiltered() {
      expect(one("output").checkVisibility() && one("output").textContent.includes("only"), "a filtered page prints as if it were whole");
    },

    async followLastLink() {
      const links = all("nav .entry a");
      const link = links.at(-Math.ceil(links.length / 4));
      link.click();
      await settled();
      isAtTop(document.getElementById(link.hash.slice(1)));
    },

    async readOn() {
      scrollBy(0, -1500);
      await settled();
    },

    async place() {
      await settled();
      const first = shown(".statement, .claim, .erratum").find((element) => element.getBoundingClientRect().top > 0) ?? one("#statements");
      const filter = all(".filter [name]").map((control) => control.value).join();
      return { id: first.id, top: first.getBoundingClientRect().top, filter, claims: shown(".claim").length };
    },

    async isAt({ id, top, filter, claims }) {
      const now = await this.place();
      const distance = document.getElementById(id).getBoundingClientRect().top - top;
      expect(Math.abs(distance) < 5, `${id} is ${distance} pixels from where it was`);
      expect(now.filter === filter && now.claims === claims, `the filter is ${now.filter} and not ${filter}`);
    },

    async leaveAndGoBack() {
      one("nav .tally").parentElement.click();
      await settled();
      const isBack = new Promise((resolve) => addEventListener("popstate", resolve, { once: true }));
      history.back();
      await isBack;
    },

    isNarrowed() {
      expect(one(".filter").contains(document.activeElement) && !showsAll(), "the keys did not narrow the list");
    },

    showsEveryClaim() {
      expect(showsAll(), "a claim is hidden");
    },

    hasNoDeadControls() {
      expect(shown("input, select").length === 0, "a control that needs a script is shown");
    },

    showsHostileTextAsText() {
      expect(!("injected" in window), "a script from a spec ran");
      expect(all("script").length === 1 && all("style").length === 1, "a spec added a script or a style");
      expect(all("img, iframe, [onload], [onerror], [src]").length === 0, "a spec added an element");
      for (const place of ["h1", ".statement > header", ".statement .prose", ".claim pre", ".notice", ".graph title"]) {
        expect(all(place).some((element) => element.textContent.includes("<script>")), `the text in ${place} is lost`);
      }
    },
  };
})()
