// The stack of rules and the grammar, each with the current item marked.

/** How many of the innermost calls are listed. */
const STACK_ROWS = 200;

/**
 * @typedef {object} Frame
 * @property {Step} call
 * @property {?number[]} item The bytes of the listing where the rule stands.
 * @property {string} outcome The class of its mark.
 */

/** @type {Map<Rule, HTMLElement>} */
const ruleBlocks = new Map();
/** @type {Rule[]} */
let markedRules = [];

function buildGrammar() {
  for (const rule of rules.values()) {
    const block = element("pre", "", ...ruleLines(rule, null));
    block.title = rule.place;
    ruleBlocks.set(rule, block);
    byId("grammar").append(block);
  }
}

/** @param {Step} step */
function showRules(step) {
  const stack = stackAt(step);
  const frames = stack.slice(-STACK_ROWS).map((call, index, calls) => {
    const callee = calls[index + 1];
    if (callee) return { call, item: callee.item, outcome: callee === step ? "trying" : "waiting" };
    return { call, item: call === step ? null : step.item, outcome: outcomeOf(step) };
  });
  showStack(frames, stack.length - frames.length);
  showGrammar(frames);
}

/**
 * @param {Frame[]} frames
 * @param {number} omitted How many calls lie outside these.
 */
function showStack(frames, omitted) {
  const rows = frames.map((frame) => {
    const { rule, start, index } = frame.call;
    const line = frame.item ? markedLine(rule, frame) : ["", "", ""];
    // The row has the name already.
    line[0] = line[0].startsWith(`${rule.name}: `) ? line[0].slice(rule.name.length + 2) : line[0].replace(/^ *\| /, "");
    const name = frame.item ? rule.name : element("mark", frame.outcome, rule.name);
    const alternative = element("span", "", ...(frame.item ? withMark(line, frame) : []));
    const row = element("li", "", element("b", "", name), alternative, element("span", "faint", placeOf(start)));
    row.dataset.step = index;
    return row;
  });
  rows.at(-1)?.classList.add("current");
  if (omitted > 0) rows.unshift(element("li", "faint", `… ${omitted} outer calls`));
  byId("stack").replaceChildren(...rows);
  reveal(byId("stack"), rows.at(-1));
}

/** @param {Frame[]} frames */
function showGrammar(frames) {
  // Of several calls of one rule, the innermost is marked.
  const marks = new Map(frames.map((frame) => [frame.call.rule, frame]));
  const current = frames.at(-1)?.call.rule;
  for (const rule of new Set([...markedRules, ...marks.keys()])) {
    ruleBlocks.get(rule).replaceChildren(...ruleLines(rule, marks.get(rule)));
    ruleBlocks.get(rule).classList.toggle("current", rule === current);
  }
  markedRules = [...marks.keys()];
  const block = ruleBlocks.get(current);
  reveal(byId("grammar"), block);
  reveal(byId("grammar"), block?.querySelector("mark"));
}

/**
 * @param {Rule} rule
 * @param {?Frame} frame
 * @returns {HTMLElement[]}
 */
function ruleLines(rule, frame) {
  const markedIndex = frame?.item ? splitAtItem(rule, frame)[0].split("\n").length - 1 : -1;
  return rule.text.split("\n").map((line, index) => {
    const parts = index === markedIndex ? withMark(markedLine(rule, frame), frame) : [line];
    if (index === 0) parts.splice(0, 1, element("b", "", rule.name), parts[0].slice(rule.name.length));
    return element("span", "line", ...parts);
  });
}

/**
 * @param {Rule} rule
 * @param {Frame} frame
 * @returns {string[]} The rule's text before the frame's item, the item, and the text after it.
 */
function splitAtItem(rule, frame) {
  const bytes = encoder.encode(rule.text);
  const [from, to] = frame.item.map((offset) => offset - rule.offset);
  return [bytes.subarray(0, from), bytes.subarray(from, to), bytes.subarray(to)].map((part) => decoder.decode(part));
}

/**
 * @param {Rule} rule
 * @param {Frame} frame
 * @returns {string[]} Like `splitAtItem`, but only the item's own line.
 */
function markedLine(rule, frame) {
  const [before, item, rest] = splitAtItem(rule, frame);
  return [before.slice(before.lastIndexOf("\n") + 1), item, rest.split("\n", 1)[0]];
}

/**
 * @param {string[]} line
 * @param {Frame} frame
 * @returns {(Node|string)[]}
 */
function withMark([before, item, rest], frame) {
  return [before, element("mark", frame.outcome, item), rest];
}
