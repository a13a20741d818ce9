// Uses both extensions in code-server as a person would. Arguments: address, Chromium, pegen-rs, picture.
"use strict";

const assert = require("node:assert");
const { chromium } = require("playwright-core");

const [address, executablePath, command, picture] = process.argv.slice(2);
const PATIENCE = 60000;

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
async function open(page, name) {
  await page.locator(".explorer-folders-view .monaco-list-row", { hasText: name }).click();
  await page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().click();
}

/**
 * Waits until the words have as many colours as there are of them, and none has that of plain text.
 * @param {import("playwright-core").Page} page
 * @param {string[]} words
 */
function seeColours(page, words) {
  const differ = (words) => {
    const spans = [...document.querySelectorAll(".editor-instance .view-line span span")];
    const found = words.map((word) => spans.find((span) => span.textContent.replaceAll("\u00a0", " ").trim() === word));
    const colours = found.filter((span) => span && span.className !== "mtk1").map((span) => getComputedStyle(span).color);
    return new Set(colours).size === words.length;
  };
  return page.waitForFunction(differ, words);
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} message
 */
async function seeDiagnostic(page, message) {
  await page.locator(".editor-instance .squiggly-error").first().waitFor({ state: "attached" });
  await page.keyboard.press("F8");
  await page.locator(".marker-widget", { hasText: message }).waitFor();
  await page.keyboard.press("Escape");
}

/**
 * Types at the end of the file. The icon shows that the server has offered it, and not the editor's list of words.
 * @param {import("playwright-core").Page} page
 * @param {string} typed
 * @param {string} label
 * @param {string} icon
 */
async function seeCompletion(page, typed, label, icon) {
  await page.keyboard.press("Control+End");
  await page.keyboard.type(typed, { delay: 50 });
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+Space");
  const row = page.locator(".suggest-widget .monaco-list-row", { hasText: label });
  await row.locator(`.codicon-symbol-${icon}`).first().waitFor();
}

/** @param {import("playwright-core").Page} page */
async function missingCommand(page) {
  await open(page, "garden.shapes");
  const message = page.locator(".notification-list-item-message", { hasText: "was not found on the PATH" });
  assert.match(await message.first().textContent(), /"pegen-rs" .* the setting pegen-rs-shapes\.command/);
  await page.getByRole("button", { name: "Open Settings" }).click();
  const input = page.locator(".setting-item-contents[data-key='pegen-rs-shapes.command'] input");
  await input.fill(command);
  await page.locator(".setting-item-contents.is-configured[data-key='pegen-rs-shapes.command']").waitFor();
  await page.locator(".tab", { hasText: "Settings" }).locator(".codicon-close").click();
}

/** @param {import("playwright-core").Page} page */
async function ownLanguage(page) {
  await open(page, "garden.shapes");
  await seeColours(page, ["# The sizes of a garden.", "return", "area", "12", '"The lawn:"']);
  await seeDiagnostic(page, "insert ';'");
  await page.locator(".pane-header", { hasText: "Outline" }).click();
  await page.locator(".outline-tree .monaco-list-row", { hasText: "area" }).waitFor();
  await open(page, "garden.shapes");
  await seeCompletion(page, "pri", "print", "keyword");
  await page.keyboard.press("Escape");
  await seeCompletion(page, "nt area(width, de", "depth", "variable");
  if (picture) await page.screenshot({ path: picture });
  await page.keyboard.press("Escape");
}

/** @param {import("playwright-core").Page} page */
async function grammars(page) {
  await open(page, "faulty.gram");
  await seeColours(page, ["# A comment.", "start", "'go'"]);
  await seeDiagnostic(page, "`nothing` is not defined");
  await seeCompletion(page, "other: sta", "start", "function");
}

async function main() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  const page = await browser.newPage({ viewport: { width: 1000, height: 560 } });
  page.setDefaultTimeout(PATIENCE);
  // The workbench would look for its marketplace and for updates.
  await page.context().route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  try {
    await page.goto(address);
    for (const step of [missingCommand, ownLanguage, grammars]) {
      await step(page);
      console.log(`${step.name}: passed`);
    }
  } catch (error) {
    await page.screenshot({ path: "failure.png" });
    throw error;
  } finally {
    await browser.close();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
