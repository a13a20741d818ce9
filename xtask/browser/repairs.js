// What the trace viewer must show after recovery. `trace.js` has the helpers.

/** @returns {string} The input panel without what is inserted, and without the names of layout tokens. */
function writtenInput() {
  const copy = document.querySelector("#input").cloneNode(true);
  for (const added of copy.querySelectorAll("ins, .layout")) added.remove();
  return copy.textContent;
}

/** @returns {string[]} The place and the repair of each row. */
function mistakeRows() {
  const rows = [...document.querySelectorAll("#mistakes button")];
  return rows.map(({ children: [place, repair] }) => `${place.textContent} ${repair.textContent}`);
}

/** @returns {string[]} The status line after a click on each row. */
function mistakeSteps() {
  return [...document.querySelectorAll("#mistakes button")].map((row) => {
    row.click();
    return text("#status");
  });
}

function threeRepairs() {
  const input = "let a = (1; let b = 2; let c = 3;\nlet d = 2 = ; let e = 4; let f = 5;\nlet = 3; let g = 6;";
  check("the input", writtenInput(), input);
  check("the list", mistakeRows(), ["1:11 insert ')'", "2:11 remove '='", "3:5 insert NAME"]);
  check("an error in the list", texts("#mistakes .message")[1].startsWith("expected ';', found '='"), true);
  check("what is inserted", texts("#input ins").filter((inserted) => inserted.trim()), [")", "NAME"]);
  check("what is removed", texts("#input del"), ["="]);
  check("where the errors are", texts("#input .farthest"), [";", "="]);
  const statuses = [
    "')' matched ‹)› at 1:11 (repair 1 of 3: insert ')')",
    "';' matched ; at 2:13 (repair 2 of 3: remove '=')",
    "NAME matched ‹NAME› at 3:5 (repair 3 of 3: insert NAME)",
  ];
  check("the steps of the rows", mistakeSteps(), statuses);
  check("the current row", texts("#mistakes .current b"), ["insert NAME"]);
  stepTo("NUMBER matched");
  check("a place after a repair", text("#status"), "NUMBER matched 3 at 3:7");

  press("f");
  check("the key's first step", text("#status"), statuses[0]);
  check("the tree so far", texts("#tree .label:has(.repaired)"), ["MISSING )"]);
  document.querySelector("#input del").click();
  check("a click on removed text", text("#status"), statuses[1]);
  check("the tree there", texts("#tree .label:has(.repaired)"), ["MISSING )", "ERROR ="]);
  press("End");
  check("the last step", text("#status"), "With recovery, the parse is accepted");
  check("the whole tree", texts("#tree .label:has(.repaired)"), ["MISSING )", "ERROR =", "MISSING NAME"]);
}

/** The input is `try 1 2; let a = 1`. */
function repairAfterErrorRule() {
  check("the list", mistakeRows(), ["1:5 error", "1:19 insert ';'"]);
  check("the repair's step", mistakeSteps()[1], "';' matched ‹;› at 1:19 (repair 1 of 1: insert ';')");
  press("End");
  check("what the `ERROR` skips", texts("#tree .label:has(.skipped)"), ["ERROR 1 2"]);
}

function repairInsideToken() {
  check("the input", writtenInput(), 'hello "a');
  check("the repair's step", mistakeSteps(), [`'"' matched ‹"› at 1:9 (repair 1 of 1: insert '"')`]);
  press("End");
  check("the token", [texts("#tree .leaf")[1], texts("#tree .leaf ins")], ['"a"', ['"']]);
}

function removalsAtBothEnds() {
  check("the input", writtenInput(), `) let a = 1; let b = 2; let c = 3; let d = 4; "${HOSTILE}"`);
  press("End");
  const rows = texts("#tree > details > .children > *");
  check("the ends of the root", [rows[0].trim(), rows.at(-1)], ["ERROR )", `ERROR "${HOSTILE}"`]);
}

function repairBeyondCut() {
  const rows = [...document.querySelectorAll("#mistakes button")];
  check("the rows that lead nowhere", rows.map((row) => row.disabled), [false, true, true]);
  check("the reason", rows[2].textContent.endsWith("beyond the cut"), true);
}
