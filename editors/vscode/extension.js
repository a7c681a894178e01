// Starts `sem lsp`, which does all the work.

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["minijava", "newlang", "ddlang", "minipascal", "eopl"];

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const settings = workspace.getConfiguration("sem");
  const command = settings.get("path", "sem");
  const languages = settings.get("checkJavaFiles") ? [...LANGUAGES, "java"] : LANGUAGES;
  const configs = workspace.createFileSystemWatcher("**/sem.toml");
  context.subscriptions.push(configs);
  client = new LanguageClient("sem", "sem", { command, args: ["lsp"] }, {
    documentSelector: languages.map((language) => ({ language })),
    synchronize: { fileEvents: configs },
  });
  await client.start().catch(() => {
    window.showErrorMessage(`Cannot start "${command} lsp". Install sem, or set sem.path.`);
  });
}

/** @returns {Promise<void> | undefined} */
function deactivate() {
  return client?.isRunning() ? client.stop() : undefined;
}

module.exports = { activate, deactivate };
