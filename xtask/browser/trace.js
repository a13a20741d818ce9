// What the trace viewer must show. These look only at the document, as a user does.

/** @returns {number} From 1. */
function stepNumber() {
  return parseInt(text("#counter"));
}

/** @returns {number} */
function stepCount() {
  return Number(document.querySelector("#slider").max);
}

/**
 * Presses the right arrow until the status line starts so.
 * @param {string} status
 */
function stepTo(status) {
  do {
    if (stepNumber() === stepCount()) throw new Error(`no later step says "${status}"`);
    press("ArrowRight");
  } while (!text("#status").startsWith(status));
}

/**
 * @param {string} rule
 * @returns {string[]}
 */
function memoRow(rule) {
  const row = [...document.querySelectorAll("#memo tbody tr")].find((row) => row.cells[0].textContent === rule);
  return [...row.cells].slice(1).map((cell) => cell.textContent);
}

/** @returns {string} */
function afterCursor() {
  return text("#cursor + .piece");
}

/** @returns {string[]} */
function everythingShown() {
  return [...document.querySelectorAll("#status, .view")].map((panel) => panel.innerHTML);
}

/** The input is `1 + 2 - 3`. */
async function leftRecursion() {
  check("the verdict", text("#verdict"), "Accepted");
  check("the first step", text("#status"), "Trying start at 1:1");
  check("the tokens", texts("#input .token"), ["1", "+", "2", "-", "3", "END"]);
  check("the memo at first", memoRow("sum"), ["", "", ""]);
  check("notes of a cut", texts("#cut"), []);
  growSeed();
  finishParse();
  await useOtherControls();
}

function growSeed() {
  stepTo("Left recursion: sum at 1:1 has no seed yet");
  check("the stack", texts("#stack li > b"), ["start", "sum"]);
  check("the alternative that is tried", text("#grammar .current .line:has(mark)").trim(), "| sum '+' term");
  stepTo("The seed of sum grew to 1 at 1:1");
  check("the first seed", memoRow("sum"), ["1", "", ""]);
  stepTo("Left recursion: sum gets its seed 1 at");
  stepTo("INT matched 2 at 1:5");
  check("the stack in a term", texts("#stack li > b"), ["start", "sum", "term"]);
  check("the items in the stack", texts("#stack mark"), ["sum", "term", "INT"]);
  check("the item in the grammar", texts("#grammar .current mark"), ["INT"]);
  check("the cursor", afterCursor(), "-");
  check("the tree so far", texts("#tree .label"), ["start › sum", "sum › term 1", "+", "term", "2"]);

  const before = everythingShown();
  stepTo("The seed of sum grew to 1 + 2 at");
  check("the second seed", memoRow("sum"), ["1 + 2", "", ""]);
  check("the terms", memoRow("term"), ["1", "2", ""]);
  check("the marked input", texts("#input .marked"), ["1", "+", "2"]);
  press("ArrowLeft");
  press("ArrowLeft");
  check("the page after stepping back", everythingShown(), before);
}

function finishParse() {
  stepTo("The seed of sum grew to 1 + 2 - 3");
  stepTo("Memo hit: term matched 1 at 1:1");
  check("the cell that was hit", texts("#memo td.current.remembered"), ["1"]);
  check("the tree after backtracking", texts("#tree .leaf"), ["1"]);
  press("ArrowUp");
  check("stepping out", text("#status"), "sum matched 1 + 2 - 3 at 1:1: its seed grows no further");
  check("the alternative that won", texts("#grammar .current mark"), ["sum '-' term"]);
  press("End");
  check("the last step", text("#status"), "The parse is accepted");
  check("the number of results", text("#memo-count"), "5 results");
  const rows = ["start › sum 1 + 2 - 3", "sum 1 + 2", "sum › term 1", "+", "term 2", "-", "term 3"];
  check("the whole tree", texts("#tree .label"), rows);
}

async function useOtherControls() {
  enter("#slider", 2);
  check("the slider's step", [stepNumber(), text("#status")], [2, "Trying sum at 1:1"]);
  check("the memo after sliding back", memoRow("term"), ["", "", ""]);
  press("ArrowDown");
  check("stepping over", text("#status").split(" at ")[0], "sum matched 1 + 2 - 3");
  document.querySelector("#input [data-position='4']").click();
  check("a click on a token", text("#status"), "Trying term at 1:9");
  location.hash = "#step=5";
  await wait(100);
  check("the step in the address", stepNumber(), 5);

  press("Home");
  press(" ");
  await wait(1100);
  check("a second of play", [stepNumber(), text("#play")], [6, "Pause"]);
  press(" ");
  await wait(1000);
  check("a pause", [stepNumber(), text("#play")], [6, "Play"]);
  enter("#speed", 500);
  document.querySelector("#play").click();
  await wait(1000);
  check("play to the end", [stepNumber(), text("#play")], [stepCount(), "Play"]);
}

/** The input is `1 + (2 -`, and `)` on the next line. */
function farthestFailure() {
  check("the verdict", text("#verdict"), "Rejected at 2:3: expected '(' or INT, found ')'");
  document.querySelector("#failure").click();
  check("the first failure", text("#status"), "INT failed at 2:3, found ) (farthest failure, 1 of 2 here)");
  check("the cursor", afterCursor(), ")");
  check("the stack", texts("#stack li > b"), ["start", "sum", "term", "sum", "term"]);
  press("f");
  check("the second failure", texts("#grammar .current mark.failed"), ["'('"]);
  press("End");
  check("the last step", text("#status"), "The parse is rejected");
}

function cutTrace() {
  check("the note", /holds the first 10 of \d\d steps/.test(text("#cut")), true);
  press("End");
  check("the last step", text("#counter"), "10 / 10");
  const button = document.querySelector("#failure");
  check("a failure beyond the cut", [button.disabled, button.title], [true, "It is at 1:10, beyond the cut"]);
}

function hostileTrace() {
  check("the input", text("#input"), `${HOSTILE} <!` + "--<script> \\u{1}é😀]]" + ">END");
  check("the grammar", texts("#grammar b"), ["start", `list<'${HOSTILE}'>`]);
  stepTo(`'${HOSTILE}' matched ${HOSTILE}`);
  check("the marked item", texts("#grammar .current mark"), [`'${HOSTILE}'`]);
  check("images on the way", texts("img"), []);
  press("End");
  check("the tree", texts("#tree .leaf")[0], HOSTILE);
  check("the memo", memoRow(`list<'${HOSTILE}'>`), [HOSTILE]);
  check("the cursor", [text("#cursor-place"), afterCursor()], ["cursor at 1:41", "END"]);
}

/**
 * Clicks a piece of the input.
 * @param {number} position
 */
function clickInput(position) {
  document.querySelector(`#input [data-position='${position}']`).click();
}

/** The input is ``hello "a b" `x ${ yy } z` ``. */
function mixedRules() {
  stepTo("Trying STR");
  check("the call of a scannerless rule", texts("#stack li:first-child mark"), ["STR"]);
  check("that call in the grammar", text("#grammar .line:has(mark)"), "start: NAME STR [!LINE_BREAK tail] $");
  stepTo("LINE_BREAK failed at 1:13");
  check("the test under a `!`", texts("#grammar mark"), ["LINE_BREAK"]);
  stepTo("NAME matched yy");
  check("the calls in both directions", texts("#stack mark"), ["tail", "template", "value", "NAME"]);
  press("End");
  check("the leaves", texts("#tree .leaf"), ["hello", '"a b"', "`", "x ", "${", "yy", "}", " z", "`"]);
  const clicks = [3, 5, 8, 10, 16, 19].map((position) => {
    clickInput(position);
    return text("#status");
  });
  const [atStr, atYy] = ["Trying STR at 1:7", "Trying value at 1:19"];
  check("clicks", clicks, ["Trying start at 1:1", atStr, atStr, atStr, "/[^`$]+/ failed at 1:16, found $", atYy]);
}

/** The input is `hello "a"`, and `world` on the next line. */
function lineBreak() {
  stepTo("LINE_BREAK matched at 2:1");
  stepTo("!LINE_BREAK failed at 2:1, found world");
  check("the `!` that fails", texts("#grammar mark.failed"), ["!LINE_BREAK"]);
  check("the token that is found", texts("#input .marked").join(""), "world");
  press("Home");
  clickInput(13);
  check("a click in a token that nothing matches", text("#status"), "LINE_BREAK matched at 2:1");
}

/** The input is `hello "a" world`. */
function negatedFailure() {
  press("f");
  check("the first failure", text("#status"), "NUMBER failed at 1:11, found world (farthest failure, 1 of 3 here)");
}

/** The input is `a * -1`. */
function levels() {
  check("the rules", texts("#grammar b"), ["start", "expr_list", "expr", "name", "list<expr>"]);
  const headings = ["operands", "level 1", "level 2", "level 3", "level 4", "level 5", "operands"];
  check("the headings", texts("#grammar .heading"), headings);
  const fifth = ["| %left  expr '(' expr_list ')' -> call", "|        expr '.' NAME -> member"];
  check("a level", texts("#grammar .level:nth-of-type(7) .line"), fifth);
  stepTo("Trying expr (level 2)");
  check("the call of a level", texts("#grammar .current .line:has(mark)"), ["| %right expr '=' expr -> assign"]);
  stepTo("Trying expr (level 4)");
  check("the level that runs", texts("#grammar .running .heading"), ["level 4"]);
  check("a level that falls back", texts("#stack li:nth-last-child(2) mark"), ["the tighter levels"]);
  stepTo("'*' matched");
  check("an operator", texts("#grammar .running .line:has(mark)"), ["| %left  expr '*' expr -> binary"]);
  stepTo("'-' matched");
  check("a prefix operator", texts("#grammar .current .level:has(mark) .heading"), ["level 3"]);
  check("its row in the stack", texts("#stack .current > span")[0], "%right '-' expr -> negate");
  check("the open rules in the tree", texts("#tree .open > .label").at(-1), "expr");
}

async function narrowWindow() {
  scrollTo(0, document.documentElement.scrollHeight);
  await wait(100);
  check("the page has scrolled", scrollY > innerHeight / 2, true);
  check("the page is no wider than the window", document.documentElement.scrollWidth <= innerWidth, true);
  const outOfSight = [...document.querySelectorAll("#controls > *, #status")].filter((control) => {
    const { left, top, width, height } = control.getBoundingClientRect();
    return !control.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });
  check("controls that are out of sight", outOfSight.map((control) => control.id), []);
  const before = scrollY;
  document.querySelector("#forward").click();
  check("a step leaves the page where it is", [stepNumber(), scrollY], [2, before]);
}

async function stepInAddress() {
  const entries = history.length;
  press("ArrowRight");
  check("after a key", location.hash, "#step=2");
  enter("#slider", 7);
  check("after the slider", location.hash, "#step=7");
  for (let count = 0; count < 150; count++) ["End", "Home"].forEach((key) => press(key));
  press("End");
  await wait(1000);
  check("after more changes than a browser allows", location.hash, `#step=${stepCount()}`);
  check("entries for Back", history.length, entries);
}
