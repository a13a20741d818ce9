// Written by `pegen-rs vscode`. Starts the language server; all that differs between extensions is in package.json.
"use strict";

const { execFile } = require("node:child_process");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { name, displayName, serverArguments } = require("./package.json");

const SETTING = `${name}.command`;
const OPEN_SETTINGS = "Open Settings";

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops take turns. */
let lastChange = Promise.resolve();

/**
 * @param {string} command
 * @returns {Promise<string | undefined>} What is wrong with it, if anything.
 */
function faultOf(command) {
  return new Promise((resolve) => {
    execFile(command, ["--version"], { timeout: 10000 }, (error) => {
      if (error?.code === "ENOENT") resolve("was not found on the PATH");
      else resolve(error ? `does not run (${error.message.trim()})` : undefined);
    });
  });
}

/**
 * @param {string} command
 * @param {string} fault
 */
async function complain(command, fault) {
  const advice = `Install pegen-rs, or put its path into the setting ${SETTING}.`;
  const choice = await vscode.window.showErrorMessage(`The command "${command}" ${fault}. ${advice}`, OPEN_SETTINGS);
  if (choice === OPEN_SETTINGS) await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
}

/** @param {vscode.ExtensionContext} context */
async function start(context) {
  const command = vscode.workspace.getConfiguration().get(SETTING) || "pegen-rs";
  const fault = await faultOf(command);
  if (fault) return void complain(command, fault);
  const args = serverArguments.map((argument, index) =>
    serverArguments[index - 1] === "--grammar" ? context.asAbsolutePath(argument) : argument,
  );
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: name }));
  client = new LanguageClient(name, displayName, { command, args }, { documentSelector });
  await client.start();
}

async function stop() {
  const running = client;
  client = undefined;
  await running?.dispose();
}

/**
 * @param {() => Promise<void>} change
 * @returns {Promise<void>}
 */
function inTurn(change) {
  // The client has told the user of its own failures.
  lastChange = lastChange.then(change).catch(console.error);
  return lastChange;
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  const restart = (event) => {
    if (!event.affectsConfiguration(SETTING)) return;
    inTurn(stop);
    inTurn(() => start(context));
  };
  context.subscriptions.push(vscode.workspace.onDidChangeConfiguration(restart));
  return inTurn(() => start(context));
};

exports.deactivate = () => inTurn(stop);
