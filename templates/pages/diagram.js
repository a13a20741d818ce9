"use strict";

const filter = document.getElementById("filter");
const index = [...document.querySelectorAll("nav li")];

filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const entry of index) entry.hidden = !entry.textContent.toLowerCase().includes(wanted);
});

filter.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  const found = index.filter((entry) => !entry.hidden);
  const best = found.find((entry) => entry.textContent === filter.value.trim()) ?? found[0];
  best?.firstElementChild.click();
});
