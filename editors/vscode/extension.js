// Starts `lemmata lsp`. It declares no language for manuscripts, which stay with the user's own extensions.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const command = vscode.workspace.getConfiguration("lemmata").get("path", "lemmata");
  const documentSelector = ["lemmata", "latex", "tex", "markdown", "quarto", "rmd"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*.{thm,tex,sty,cls}");
  context.subscriptions.push(fileEvents);
  client = new LanguageClient(
    "lemmata",
    "Lemmata",
    { command, args: ["lsp"] },
    { documentSelector, synchronize: { fileEvents } },
  );
  await client.start();
};

exports.deactivate = () => client?.stop();
