// The memo table: a row for each rule, and a column for each place where one is called.

const MEMO_COLUMNS = 8;
/** In a grammar with more rules than this, only the rows that hold something are shown. */
const FIXED_ROWS = 12;
const MEMO_ROWS = 300;
/** In characters. */
const WIDEST_NAME = 32;

/** @type {Map<number, Map<Rule, Step[]>>} The steps that changed each cell, by position and rule. */
const memoHistory = new Map();
/** @type {Step[]} The step that first put a result in each cell. */
const memoFills = [];
/** @type {number[]} */
let memoPositions = [];

function buildMemo() {
  for (const step of steps.filter(({ event }) => ["enter", "grow", "leave"].includes(event))) {
    if (!memoHistory.has(step.start)) memoHistory.set(step.start, new Map());
    const column = memoHistory.get(step.start);
    if (!column.has(step.rule)) column.set(step.rule, []);
    const changes = column.get(step.rule);
    if (step.event !== "enter" && changes.length === 1) memoFills.push(step);
    changes.push(step);
  }
  memoPositions = [...memoHistory.keys()].sort((left, right) => left - right);
  const longestName = [...rules.values()].reduce((longest, rule) => Math.max(longest, rule.name.length), 0);
  byId("memo").style.setProperty("--names", `${Math.min(longestName, WIDEST_NAME) + 3}ch`);
}

/**
 * The last step, up to `now`, that changed a cell.
 * @param {Rule} rule
 * @param {number} position
 * @param {Step} now
 * @returns {Step|undefined}
 */
function memoEntry(rule, position, now) {
  const changes = memoHistory.get(position).get(rule) ?? [];
  return changes[countLeading(changes, (change) => change.index <= now.index) - 1];
}

/** @param {Step} step */
function showMemo(step) {
  const here = countLeading(memoPositions, (position) => position < step.start);
  const positions = memoPositions.slice(...windowAround(here, MEMO_COLUMNS, memoPositions.length));
  const isCall = step.event !== "terminal" && step.event !== "finish";
  const headings = positions.map((position) => {
    const heading = element("th", position === step.start ? "current" : "");
    heading.append(element("span", "faint", placeOf(position)), " ", excerpt(position, afterToken(position)));
    return heading;
  });
  const rows = memoRules(positions, step).map((rule) => {
    const isOwnRow = isCall && rule === step.rule;
    const cells = positions.map((position) => memoCell(rule, position, step, isOwnRow && position === step.start));
    const name = Object.assign(element("th", isOwnRow ? "current" : "", rule.name), { title: rule.name });
    return element("tr", "", name, ...cells);
  });
  const head = element("thead", "", element("tr", "", element("th", ""), ...headings));
  byId("memo").replaceChildren(element("table", "", head, element("tbody", "", ...rows)));
  const count = countLeading(memoFills, (fill) => fill.index <= step.index);
  byId("memo-count").textContent = `${count} ${count === 1 ? "result" : "results"}`;
  const running = byId("memo").querySelector(`td[data-step="${step.call?.index}"]`);
  reveal(byId("memo"), byId("memo").querySelector("td.current") ?? running);
}

/**
 * @param {number[]} positions
 * @param {Step} step
 * @returns {Rule[]}
 */
function memoRules(positions, step) {
  const all = [...rules.values()];
  if (all.length <= FIXED_ROWS) return all;
  const used = all.filter((rule) => positions.some((position) => memoEntry(rule, position, step)));
  return used.slice(...windowAround(used.indexOf(step.rule), MEMO_ROWS, used.length));
}

/**
 * @param {Rule} rule
 * @param {number} position
 * @param {Step} step
 * @param {boolean} isCurrent
 * @returns {HTMLElement}
 */
function memoCell(rule, position, step, isCurrent) {
  const entry = memoEntry(rule, position, step);
  if (!entry) return element("td", "");
  const unmatched = entry.event === "enter" ? "…" : "✗";
  const text = entry.end === null ? unmatched : excerpt(entry.start, entry.end) || "(empty)";
  const cell = element("td", outcomeOf(isCurrent ? step : entry), text);
  cell.classList.toggle("current", isCurrent);
  const meaning = { trying: "running", seed: `seed ${text}`, matched: `matched ${text}`, failed: "failed" };
  cell.title = `${rule.name} at ${placeOf(position)}: ${meaning[outcomeOf(entry)]}`;
  cell.dataset.step = entry.index;
  return cell;
}
