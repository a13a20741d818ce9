// The stack of rules and the grammar, each with the current item marked.

/** How many of the innermost calls are listed. */
const STACK_ROWS = 200;

/**
 * @typedef {object} Frame
 * @property {Step} call
 * @property {?number[]} item The bytes of the listing where the rule stands.
 * @property {boolean} fallsBack Whether it is a level that leaves the match to the next, for which no item is written.
 * @property {string} outcome The class of its mark.
 */

/** @type {Map<Block, HTMLElement>} */
const blockViews = new Map();
/** @type {Block[]} */
let markedBlocks = [];

function buildGrammar() {
  for (const block of blocks.values()) {
    const view = element("pre", "", ...blockLines(block, null));
    view.title = block.place;
    blockViews.set(block, view);
    byId("grammar").append(view);
  }
}

/** @param {Step} step */
function showRules(step) {
  const stack = stackAt(step);
  const frames = stack.slice(-STACK_ROWS).map((call, index, calls) => {
    const callee = calls[index + 1];
    const item = call === step ? null : (callee ?? step).item;
    const hasFailed = !callee && step.event === "leave" && step.end === null;
    const fallsBack = !item && call !== step && !hasFailed && call.rule.heading !== null;
    return { call, item, fallsBack, outcome: callee && callee !== step ? "waiting" : outcomeOf(step) };
  });
  showStack(frames, stack.length - frames.length);
  showGrammar(frames);
}

/**
 * @param {Frame[]} frames
 * @param {number} omitted How many calls lie outside these.
 */
function showStack(frames, omitted) {
  // Every operand is reached through all the levels, whose rows would say nothing.
  const listed = frames.filter((frame) => !frame.fallsBack || frame.outcome !== "waiting");
  const rows = listed.map((frame) => {
    const { rule, start, index } = frame.call;
    const name = frame.item || frame.fallsBack ? rule.name : element("mark", frame.outcome, rule.name);
    const place = element("span", "faint", placeOf(start));
    const row = element("li", "", element("b", "", name), alternativeOf(frame), place);
    row.dataset.step = index;
    return row;
  });
  rows.at(-1)?.classList.add("current");
  if (omitted > 0) rows.unshift(element("li", "faint", `… ${omitted} outer calls`));
  byId("stack").replaceChildren(...rows);
  reveal(byId("stack"), rows.at(-1));
}

/**
 * @param {Frame} frame
 * @returns {HTMLElement} Where the call stands, without the rule's name.
 */
function alternativeOf(frame) {
  if (frame.fallsBack) return element("span", "", element("mark", `${frame.outcome} fallback`, "the tighter levels"));
  if (!frame.item) return element("span", "");
  const [before, item, rest] = markedLine(frame, frame.call.rule.block.headEnd);
  return element("span", "", ...withMark([before.replace(/^[ |]*/, ""), item, rest], frame));
}

/** @param {Frame[]} frames */
function showGrammar(frames) {
  // Of several calls of one rule, the innermost is marked.
  const marks = new Map(frames.map((frame) => [frame.call.rule.block, frame]));
  const current = frames.at(-1)?.call.rule.block;
  // A call that has only just begun has no item, and would hide that of its caller.
  if (frames.at(-2)?.call.rule.block === current && frames.at(-2)?.outcome === "trying") {
    marks.set(current, { ...frames.at(-2), call: frames.at(-1).call });
  }
  for (const block of new Set([...markedBlocks, ...marks.keys()])) {
    blockViews.get(block).replaceChildren(...blockLines(block, marks.get(block)));
    blockViews.get(block).classList.toggle("current", block === current);
  }
  markedBlocks = [...marks.keys()];
  const view = blockViews.get(current);
  const target = view?.querySelector("mark") ?? view?.querySelector(".running");
  if (!target || view.offsetHeight < byId("grammar").clientHeight) reveal(byId("grammar"), view);
  reveal(byId("grammar"), target);
}

/**
 * @param {Block} block
 * @param {?Frame} frame
 * @returns {HTMLElement[]}
 */
function blockLines(block, frame) {
  const markedIndex = frame?.item ? splitAtItem(frame, block.offset)[0].split("\n").length - 1 : -1;
  const lines = block.text.split("\n").map((line, index) => {
    const parts = index === markedIndex ? withMark(markedLine(frame, block.offset), frame) : [line];
    if (index === 0) parts.splice(0, 1, element("b", "", block.name), parts[0].slice(block.name.length));
    // The headings take the place of the indentation.
    else if (block.groups.length > 0) parts[0] = parts[0].trimStart();
    return element("span", "line", ...parts);
  });
  const groups = block.groups.map(([heading, count]) => {
    const body = element("span", "", ...lines.splice(1, count));
    const group = element("span", "level", element("span", "heading", heading), body);
    group.classList.toggle("running", heading === frame?.call.rule.heading);
    return group;
  });
  return [...lines, ...groups];
}

/**
 * @param {Frame} frame
 * @param {number} start Where in the listing to begin.
 * @returns {string[]} The rule's text before the frame's item, the item, and the text after it.
 */
function splitAtItem(frame, start) {
  const { text, offset } = frame.call.rule.block;
  const bytes = encoder.encode(text);
  const [from, to] = frame.item.map((place) => place - offset);
  const parts = [bytes.subarray(start - offset, from), bytes.subarray(from, to), bytes.subarray(to)];
  return parts.map((part) => decoder.decode(part));
}

/**
 * @param {Frame} frame
 * @param {number} start
 * @returns {string[]} Like `splitAtItem`, but only the item's own line.
 */
function markedLine(frame, start) {
  const [before, item, rest] = splitAtItem(frame, start);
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
