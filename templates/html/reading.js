// What a closed formula opens to show stands in a `noscript`, which a browser with scripts keeps as text. It becomes
// part of the page only when it is opened, so that a book with thousands of formulas loads quickly.
addEventListener("toggle", ({ target }) => {
  const held = target instanceof Element && target.querySelector(":scope > noscript");
  if (held) held.outerHTML = held.textContent;
}, true);
