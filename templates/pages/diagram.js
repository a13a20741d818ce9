"use strict";

const filter = document.getElementById("filter");
const list = document.querySelector("nav ul");
const index = [...list.children];

/**
 * @param {string} name
 * @param {string} wanted
 * @returns {number} The lower, the better the name fits, and -1 if it does not.
 */
function rank(name, wanted) {
  // A rule with parameters also goes by its bare name.
  const spellings = [name, name.split("<")[0]];
  const [lower, lowerWanted] = [name.toLowerCase(), wanted.toLowerCase()];
  const tests = [
    spellings.includes(wanted),
    spellings.some((spelling) => spelling.toLowerCase() === lowerWanted),
    spellings.some((spelling) => spelling.toLowerCase() === `_${lowerWanted}`),
    lower.startsWith(lowerWanted),
    lower.includes(lowerWanted),
  ];
  return tests.indexOf(true);
}

/** Lists the names that fit, the best first. After `->`, only the names of alternatives do. */
function search() {
  const [, arrow, wanted] = /^(->)?\s*(.*)$/s.exec(filter.value.trim());
  const ranks = new Map(index.map((entry) => [entry, wanted ? rank(entry.textContent, wanted) : 0]));
  const sorted = document.createDocumentFragment();
  for (const entry of [...index].sort((left, right) => ranks.get(left) - ranks.get(right))) {
    entry.hidden = ranks.get(entry) < 0 || (arrow !== undefined && !entry.matches(".node"));
    sorted.append(entry);
  }
  list.append(sorted);
  list.scrollTop = 0;
}

/** Lights up each alternative that has the name in the address. */
function markFound() {
  const target = document.querySelector(":target")?.id;
  for (const box of document.querySelectorAll(".rails [id], .rails [data-like]")) {
    box.classList.toggle("found", (box.id || box.dataset.like) === target);
  }
}

/**
 * Notes the place for Back. Left to itself, a browser may go to the top of the rule in the address, and it keeps no
 * entry at all for a link to that rule.
 * @param {MouseEvent} event
 */
function leavePlace(event) {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const address = new URL(link.href.baseVal ?? link.href, location.href).href;
  history.replaceState({ top: scrollY }, "");
  if (address === location.href) history.pushState(null, "", address);
}

/** @param {PopStateEvent} event */
function returnToPlace(event) {
  if (!event.state) return;
  // The browser scrolls after this event.
  setTimeout(() => scrollTo(scrollX, event.state.top));
}

filter.addEventListener("input", search);
filter.addEventListener("keydown", (event) => {
  if (event.key === "Enter") list.querySelector("li:not([hidden]) a")?.click();
});
document.addEventListener("click", leavePlace);
window.addEventListener("popstate", returnToPlace);
window.addEventListener("hashchange", markFound);
window.addEventListener("load", markFound);
