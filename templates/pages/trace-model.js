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
const TOKEN_NODE = 0;
const ERROR_NODE = 1;

const data = JSON.parse(document.getElementById("data").textContent);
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
