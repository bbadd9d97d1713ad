// For all of the project's JavaScript: `.ci/run` gives it to ESLint from the project's root.
"use strict";

const globals = require("globals");

module.exports = [
  { ignores: ["target/", "**/dist/"] },
  require("@eslint/js").configs.recommended,
  { files: ["editors/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["templates/**/*.js", "xtask/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
