// The trace as data. A position is a token's index, or a byte offset if the grammar has no lexer.

/**
 * @typedef {object} Step
 * @property {number} index
 * @property {string} event One of EVENTS.
 * @property {string} name
 * @property {Rule} rule The rule that is called or, for a terminal, that tries it.
 * @property {number} start
 * @property {?number} end Null unless there is a match.
 * @property {?number[]} item The bytes of the grammar's listing to mark.
 * @property {boolean} isNegated Whether it is inside a `!`.
 * @property {number} tree The last node that has no parent yet.
 * @property {?Step} call The "enter" step of the innermost rule that is running.
 * @property {?Step} [caller] In an "enter" step: that of the rule around it.
 * @property {Step} [outcome] In an "enter" step: its "leave" step.
 * @property {Step} [firstSeed] In an "enter" step: its first "grow" step.
 */

/**
 * @typedef {object} Rule
 * @property {number} id
 * @property {string} name
 * @property {Block} block
 * @property {?string} heading In a rule with levels: that of the alternatives that this part of it tries.
 */

/**
 * @typedef {object} Block A rule as it is written.
 * @property {string} name
 * @property {string} place
 * @property {number} offset Where its text starts in the listing.
 * @property {number} headEnd Where its name and flags end.
 * @property {string} text
 * @property {[string, number][]} groups With levels: each heading, and how many lines it has.
 */

const EVENTS = ["enter", "leave", "memo", "seed", "grow", "terminal", "finish"];
const QUOTED_BYTES = 28;
const TOKEN_NODE = 0;

const data = JSON.parse(document.getElementById("data").textContent);
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const source = encoder.encode(data.input.text);
/** @type {?number[][]} Start, end and kind. */
const tokens = data.input.tokens;
/** @type {Map<number, number>} With scannerless rules: the tokens that a terminal was tried on, by their starts. */
const tokenEnds = new Map(data.input.tokenEnds);
const textStart = data.input.text.startsWith("\ufeff") ? 3 : 0;
const lineStarts = findLineStarts();
/** @type {Map<number, Block>} */
const blocks = new Map(data.blocks.map((block) => [block.id, block]));
/** @type {Map<number, Rule>} */
const rules = new Map(data.rules.map((rule) => [rule.id, { ...rule, block: blocks.get(rule.block) }]));
const steps = readSteps();

/** @returns {Step[]} */
function readSteps() {
  let call = null;
  return data.steps.map(([event, name, rule, start, end, from, to, tree, isNegated], index) => {
    const step = { index, event: EVENTS[event], name: data.names[name], rule: rules.get(rule), start, tree, call };
    step.isNegated = isNegated === 1;
    step.end = end < 0 ? null : end;
    step.item = from < 0 ? null : [from, to];
    if (step.event === "enter") {
      step.caller = call;
      step.call = call = step;
    } else if (step.event === "grow") {
      call.firstSeed ??= step;
    } else if (step.event === "leave") {
      call.outcome = step;
      call = call.caller;
    }
    return step;
  });
}

/** @returns {number[]} */
function findLineStarts() {
  const starts = [textStart];
  source.forEach((byte, at) => {
    if (byte === 10 || (byte === 13 && source[at + 1] !== 10)) starts.push(at + 1);
  });
  return starts;
}

/**
 * The calls that are open at a step, outermost first.
 * @param {Step} step
 * @returns {Step[]}
 */
function stackAt(step) {
  const stack = [];
  for (let call = step.call; call; call = call.caller) stack.push(call);
  return stack.reverse();
}

/**
 * The style sheet's class for what a step came to.
 * @param {Step} step
 * @returns {string}
 */
function outcomeOf(step) {
  const special = { enter: "trying", memo: "remembered", seed: "seed", grow: "seed" };
  return special[step.event] ?? (step.end === null ? "failed" : "matched");
}

/**
 * How many of the leading elements pass the test, by bisection.
 * @template T
 * @param {T[]} sorted
 * @param {(element: T) => boolean} passes
 * @returns {number}
 */
function countLeading(sorted, passes) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The start of the character that holds this byte.
 * @param {number} offset
 * @returns {number}
 */
function characterStart(offset) {
  while ((source[offset] & 0xc0) === 0x80) offset--;
  return offset;
}

/**
 * @param {number} position
 * @returns {number} The position after the token or character there.
 */
function after(position) {
  do position++;
  while (!tokens && (source[position] & 0xc0) === 0x80);
  return position;
}

/**
 * @param {number} position
 * @returns {number} Like `after`, but past a whole token also where positions are byte offsets.
 */
function afterToken(position) {
  return tokenEnds.get(position) ?? after(position);
}

/**
 * @param {number} position
 * @returns {number} The start of the token that holds it: the last one that was matched there, or else tried.
 */
function tokenStart(position) {
  const holds = (start, end) => start <= position && position < end;
  const matched = data.nodes.findLast(([kind, start, end]) => kind === TOKEN_NODE && holds(start, end));
  return matched?.[1] ?? data.input.tokenEnds.findLast(([start, end]) => holds(start, end))?.[0] ?? position;
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {string}
 */
function textBetween(from, to) {
  return decoder.decode(source.subarray(from, to));
}

/**
 * @param {number} position
 * @returns {string} `LINE:COLUMN`.
 */
function placeOf(position) {
  const offset = tokens ? tokens[position][0] : position;
  const line = Math.max(1, countLeading(lineStarts, (start) => start <= offset));
  let column = 1;
  for (let at = lineStarts[line - 1]; at < offset; at++) column += (source[at] & 0xc0) === 0x80 ? 0 : 1;
  return `${line}:${column}`;
}

/**
 * Escapes the characters that cannot be seen or that reorder text, but not tabs and line ends.
 * @param {string} text
 * @returns {string}
 */
function visible(text) {
  const hidden = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;
  return text.replace(hidden, (character) => "\\u{" + character.charCodeAt(0).toString(16) + "}");
}

/**
 * The name of the token at a position, if it is one that has no text to show.
 * @param {number} position
 * @returns {?string}
 */
function layoutName(position) {
  if (!tokens) return position >= source.length ? "END" : null;
  const [start, end, kind] = tokens[position];
  const name = data.input.tokenNames[kind];
  const isBlank = source.subarray(start, end).every((byte) => byte <= 32);
  return start === end || (isBlank && ["NEWLINE", "INDENT"].includes(name)) ? name : null;
}

/**
 * A match on one line. A long one loses its middle.
 * @param {number} start
 * @param {number} end
 * @returns {string}
 */
function excerpt(start, end) {
  if (end <= start) return "";
  const name = end === after(start) && layoutName(start);
  if (name) return name;
  const [from, to] = tokens ? [tokens[start][0], tokens[end - 1][1]] : [start, end];
  const [head, tail] = [from + QUOTED_BYTES, to - QUOTED_BYTES].map(characterStart);
  const text = head < tail ? `${textBetween(from, head)} … ${textBetween(tail, to)}` : textBetween(from, to);
  return visible(text).replace(/\r\n?|\n/g, "↵").replace(/\t/g, "⇥");
}
