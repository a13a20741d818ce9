// What the diagrams must show.

function checkLinksAndLabels() {
  const targets = [...document.querySelectorAll("a")].map((link) => link.href.baseVal ?? link.getAttribute("href"));
  check("links that lead nowhere", targets.filter((target) => !document.getElementById(target.slice(1))), []);
  const spills = [...document.querySelectorAll(".terminal, .nonterminal")].filter((box) => {
    const [frame, label] = [box.querySelector("rect").getBBox(), box.querySelector("text").getBBox()];
    return label.x < frame.x || label.x + label.width > frame.x + frame.width;
  });
  check("labels wider than their box", spills.map((box) => box.textContent), []);
}

function checkSums() {
  checkLinksAndLabels();
  check("the boxes", texts("#rule-sum .rails text"), ["sum", "'+'", "term", "sum", "'-'", "term", "term"]);
  check("the users of a rule", texts("#rule-sum .used-by a"), ["start", "sum", "term"]);
  check("the users of a token", texts("#rule-INT .used-by a"), ["term"]);
  check("a token's description", texts("#rule-INT .description"), ["One or more digits."]);
}

async function diagramPage() {
  checkSums();
  check("the rules", texts("section h2"), ["start", "sum", "term", "INT"]);
  check("a description", texts("#rule-sum .description"), ["Terms, added from left to right."]);
  document.querySelector("#rule-term .rails a").dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await wait(100);
  check("where a box leads", texts("section:target h2"), ["INT"]);
  enter("#filter", "ER");
  check("the filtered index", texts("nav li:not([hidden])"), ["term"]);
  press("Enter", document.querySelector("#filter"));
  await wait(100);
  check("where the filter leads", texts("section:target h2"), ["term"]);
}

function diagramPicture() {
  checkSums();
  const whole = document.documentElement.getBoundingClientRect();
  const blocks = [...document.querySelectorAll("g[id]")].map((block) => block.getBoundingClientRect());
  const fits = (block, index) => block.right <= whole.right && block.bottom <= (blocks[index + 1]?.top ?? whole.bottom);
  check("each rule has room", blocks.map(fits), [true, true, true, true]);
}

function checkHostile() {
  checkLinksAndLabels();
  check("the labels", texts("#rule-start .rails text"), [`list<'${HOSTILE}'>`, "'\\u{1}\\u{ffff}'", "REST"]);
  check("an alias", texts("#rule-start .tag"), ["entry rule", `as "${HOSTILE}"`]);
  check("a comment", text("#rule-start .description").startsWith(`${HOSTILE} & `), true);
  check("a pattern", texts("#rule-REST .rails text"), ["/[^\\x00]*|<img src=x>/"]);
}

function hostilePage() {
  checkHostile();
  check("the index", texts("nav a"), ["start", `list<'${HOSTILE}'>`, "REST"]);
}

function hostilePicture() {
  checkHostile();
  check("the headings", texts(".heading")[1], `list<'${HOSTILE}'>`);
}

function checkLevels() {
  checkLinksAndLabels();
  const levels = [...document.querySelectorAll("#rule-expr [data-kind='level']")];
  const captions = ["level 1: %right", "level 2: %left", "level 3: %right", "level 4: %left", "level 5: %left"];
  check("the levels", texts("#rule-expr [data-kind='level'] > text"), ["operands", ...captions, "operands"]);
  check("what is in a level", levels[5].textContent.match(/-> \w+?(?=expr)/g), ["-> call", "-> member"]);
}

function levelsPicture() {
  checkLevels();
}

/**
 * Searches, and follows the best name.
 * @param {string} wanted
 * @returns {Promise<string[]>} The names that are listed.
 */
async function find(wanted) {
  enter("#filter", wanted);
  press("Enter", document.querySelector("#filter"));
  await wait(100);
  return texts("nav li:not([hidden])");
}

/**
 * @param {Element} shown
 * @returns {boolean}
 */
function isInView(shown) {
  const { top, bottom } = shown.getBoundingClientRect();
  return top >= 0 && bottom <= innerHeight;
}

async function levelsPage() {
  checkLevels();
  check("an exact name", await find("expr"), ["expr", "expr_list", "list<expr>"]);
  check("where it leads", texts("section:target h2"), ["expr"]);
  check("a rule with parameters", await find("list"), ["list<expr>", "expr_list"]);
  check("another letter case", (await find("EXPR"))[0], "expr");
  check("the name of an alternative", await find("member"), ["member"]);
  check("its box is in view", isInView(document.querySelector(".found")), true);
  check("after an arrow", await find("-> n"), ["number", "negate", "assign", "binary"]);
  await find("binary");
  check("a shared name", texts(".found > text"), ["-> binary", "-> binary"]);
  check("the whole index", (await find("")).slice(0, 5), ["start", "expr_list", "list<expr>", "expr", "number"]);
}

async function goingBack() {
  await find("expr");
  for (const [name, top] of [["name", 700], ["expr", 640], ["expr_list", 580]]) {
    scrollTo(0, top);
    const links = [...document.querySelectorAll("#rule-expr .rails a")];
    const box = links.findLast((link) => link.textContent.trim() === name);
    box.focus({ preventScroll: true });
    box.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
    await wait(100);
    check(`where ${name} leads`, [texts("section:target h2"), scrollY === top], [[name], false]);
    const returned = new Promise((resolve) => addEventListener("popstate", resolve));
    history.back();
    await returned;
    await wait(100);
    check(`back from ${name}`, [location.hash, scrollY], ["#rule-expr", top]);
  }
}
