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
