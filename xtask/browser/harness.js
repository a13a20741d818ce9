// Runs inside the page, and leaves its report in an attribute of the root element.

/** In two parts, because the whole would end the element that holds this script. */
const HOSTILE = "<" + "/script><img src=x>";

const faults = [];
let checkCount = 0;

/**
 * @param {string} what
 * @param {*} found
 * @param {*} wanted
 */
function check(what, found, wanted) {
  checkCount++;
  const [got, expected] = [found, wanted].map((value) => JSON.stringify(value));
  if (got !== expected) faults.push(`${what}: found ${got}, wanted ${expected}`);
}

/**
 * @param {string} selector
 * @returns {string[]} The text of each element that it selects.
 */
function texts(selector) {
  return [...document.querySelectorAll(selector)].map((found) => found.textContent);
}

/**
 * @param {string} selector
 * @returns {string}
 */
function text(selector) {
  return document.querySelector(selector).textContent;
}

/**
 * @param {number} milliseconds Of the browser's virtual clock, which does not depend on the machine's speed.
 * @returns {Promise<void>}
 */
function wait(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Types a key.
 * @param {string} key
 * @param {Element} [target]
 */
function press(key, target = document.body) {
  target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
}

/**
 * Sets a control, as typing or dragging would.
 * @param {string} selector
 * @param {string|number} value
 */
function enter(selector, value) {
  const control = document.querySelector(selector);
  control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}

/** @param {boolean} isDark */
function checkEveryPage(isDark) {
  const backdrop = getComputedStyle(document.body ?? document.querySelector(".background"));
  const [red] = (document.body ? backdrop.backgroundColor : backdrop.fill).match(/\d+/g);
  check("the page is dark", Number(red) < 128, isDark);
  check("foreign elements and XML errors", texts("img, image, link, iframe, [src], parsererror"), []);
  check("what was loaded", performance.getEntriesByType("resource").map((entry) => entry.name), []);
}

/**
 * @param {() => (void|Promise<void>)} scenario
 * @param {boolean} isDark
 */
async function drive(scenario, isDark) {
  addEventListener("error", (event) => faults.push(`the page threw: ${event.message}`));
  await wait(0);
  try {
    await scenario();
    checkEveryPage(isDark);
  } catch (error) {
    faults.push(error.stack);
  }
  const report = faults.length === 0 ? `passed ${checkCount} checks` : ["FAILED", ...faults].join("\n  ");
  document.documentElement.setAttribute("data-report", report);
}
