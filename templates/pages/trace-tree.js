// The tree so far: the rules that are running, each with the nodes that it has matched.

/** Stands for its children. */
const BUNDLE = 65535;
/** How many rows are unfolded at a step, the newest first. A click unfolds more. */
const TREE_ROWS = 120;
const TREE_LEVELS = 12;
const TREE_CALLS = 100;
const LISTED_CHILDREN = 100;
/** How many nodes that each hold only the next one share a row. */
const CHAIN_LENGTH = 40;
/** A longer chain shows only its ends. */
const NAMED_IN_CHAIN = 3;

/**
 * @typedef {object} TreeNode
 * @property {number} kind
 * @property {number} start
 * @property {number} end
 * @property {number} lastChild
 * @property {number} beforeChildren
 */

/**
 * @typedef {object} Budget
 * @property {number} rows How many more may be unfolded.
 */

/**
 * The nodes from the one after `before` up to `last`.
 * @param {number} last
 * @param {number} before
 * @returns {TreeNode[]}
 */
function nodesBetween(last, before) {
  const found = [];
  const pending = [[last, before]];
  while (pending.length > 0) {
    const [index, stop] = pending.pop();
    if (index === stop || index === 0) continue;
    const [kind, start, end, previous, lastChild, beforeChildren] = data.nodes[index];
    pending.push([previous, stop]);
    if (kind === BUNDLE) pending.push([lastChild, beforeChildren]);
    else found.push({ kind, start, end, lastChild, beforeChildren });
  }
  return found.reverse();
}

/** @param {Step} step */
function showTree(step) {
  const stack = stackAt(step);
  // A rule that has just matched is shown as its node.
  if (step.end !== null && ["leave", "grow"].includes(step.event)) stack.pop();
  const calls = stack.slice(-TREE_CALLS);
  const budget = { rows: TREE_ROWS };
  let rows = [];
  let last = step.tree;
  while (calls.length > 0) {
    const chain = [calls.pop()];
    const children = nodeRows(nodesBetween(last, chain[0].tree), budget, 0);
    last = chain[0].tree;
    while (calls.at(-1)?.tree === last) chain.unshift(calls.pop());
    // Levels add no nodes.
    const named = chain.filter((call, index) => index === 0 || call.name === call.rule.block.name);
    const label = element("div", "label", chainLabel(named.map((call) => call.rule.block.name)));
    rows = [element("div", "open", label, element("div", "children", ...children, ...rows))];
  }
  if (stack.length === 0) rows = nodeRows(nodesBetween(last, 0), budget, 0);
  if (stack.length > TREE_CALLS) rows.unshift(element("div", "faint", `… ${stack.length - TREE_CALLS} outer calls`));
  byId("tree").replaceChildren(...rows);
  reveal(byId("tree"), [...byId("tree").querySelectorAll(".label")].at(stack.length > 0 ? -1 : 0));
}

/**
 * @param {TreeNode[]} nodes
 * @param {Budget} budget
 * @param {number} level
 * @returns {HTMLElement[]}
 */
function nodeRows(nodes, budget, level) {
  const listed = nodes.slice(-LISTED_CHILDREN);
  budget.rows -= listed.length;
  const rows = listed.reverse().map((node) => nodeRow(node, budget, level));
  if (nodes.length > listed.length) {
    const earlier = nodes.slice(0, -LISTED_CHILDREN);
    rows.push(folded([element("span", "faint", `${earlier.length} earlier`)], earlier));
  }
  return rows.reverse();
}

/**
 * @param {TreeNode} node
 * @param {Budget} budget
 * @param {number} level
 * @returns {HTMLElement}
 */
function nodeRow(node, budget, level) {
  const names = [];
  let children = [node];
  while (children.length === 1 && children[0].kind !== TOKEN_NODE && names.length < CHAIN_LENGTH) {
    names.push(data.nodeNames[children[0].kind]);
    children = nodesBetween(children[0].lastChild, children[0].beforeChildren);
  }
  const label = chainLabel(names);
  const text = excerpt(node.start, node.end);
  if (children.length === 0) return element("div", "label", label);
  if (children.length === 1 && children[0].kind === TOKEN_NODE) {
    return element("div", "label", label, names.length > 0 ? " " : "", element("span", "leaf", text));
  }
  const summary = [label, element("span", "excerpt faint", ` ${text}`)];
  if (budget.rows < children.length || level >= TREE_LEVELS) return folded(summary, children);
  const inside = element("div", "children", ...nodeRows(children, budget, level + 1));
  return Object.assign(element("details", "", element("summary", "label", ...summary), inside), { open: true });
}

/**
 * @param {string[]} names Outermost first.
 * @returns {HTMLElement}
 */
function chainLabel(names) {
  const shown = names.length > NAMED_IN_CHAIN ? [names[0], "…", names.at(-1)] : names;
  return Object.assign(element("span", "", shown.join(" › ")), { title: names.join(" › ") });
}

/**
 * A row whose nodes are drawn only once it is opened.
 * @param {HTMLElement[]} summary
 * @param {TreeNode[]} nodes
 * @returns {HTMLElement}
 */
function folded(summary, nodes) {
  const row = element("details", "", element("summary", "label", ...summary));
  const unfold = () => row.append(element("div", "children", ...nodeRows(nodes, { rows: TREE_ROWS }, 0)));
  row.addEventListener("toggle", unfold, { once: true });
  return row;
}
