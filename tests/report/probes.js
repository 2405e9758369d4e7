// Run in the browser, after a page's own script. Each probe acts as a user would and returns what the user
// would see.
"use strict";

const seen = (selector, root = document) =>
  [...root.querySelectorAll(selector)].filter((node) => node.checkVisibility({ visibilityProperty: true }));
const words = (nodes) => nodes.map((node) => node.textContent).join(" | ");

function press(key, modifiers = {}) {
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, ...modifiers }));
}

// Clicks whatever is on top at the middle of the node.
function clickAt(node) {
  node.scrollIntoView({ block: "center" });
  const { x, y, width, height } = node.getBoundingClientRect();
  document.elementFromPoint(x + width / 2, y + height / 2).dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

function view(player) {
  const row = player.querySelector(".played .current");
  return {
    position: player.querySelector("output").textContent,
    headings: words(seen(".explanation h4", player)),
    built: words(seen(".built li", player)),
    knows: seen(".knowledge li", player).map((node) => node.textContent).join(" "),
    faded: seen(".played .move", player).filter((move) => getComputedStyle(move).opacity < 1).length,
    line: words(seen(".listing .current")).trim(),
    in_sight: !row || (row.getBoundingClientRect().top >= 0 &&
      row.getBoundingClientRect().bottom <= player.querySelector(".panel").getBoundingClientRect().top),
  };
}

function stepping() {
  const [first, second] = document.querySelectorAll(".player");
  const views = { start: view(first), honest: words(seen(".beside .message", first)) };
  const after = (name, act, player = first) => {
    act();
    views[name] = view(player);
  };
  after("two_right", () => ["ArrowLeft", "ArrowRight", "ArrowRight"].forEach((key) => press(key)));
  after("browser_shortcut", () => press("ArrowLeft", { altKey: true }));
  after("end", () => ["End", "ArrowRight"].forEach((key) => press(key)));
  after("back_button", () => clickAt(first.querySelector(".back")));
  after("clicked", () => clickAt(first.querySelector(".played [data-move='3'] .message")));
  after("second", () => { clickAt(second.querySelector(".next")); press("ArrowRight"); }, second);
  views.first_at_last = view(first);
  return views;
}

function hostility() {
  return {
    injected: document.querySelectorAll("img, [onerror], [onmouseover]").length,
    scripts: document.scripts.length,
    ran: window.attacked ?? false,
    title: document.title,
    file: words(seen(".file")),
    listing: words(seen(".listing code")),
  };
}

// Texts of the charts that leave the picture or run into each other.
function layout() {
  const meet = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  const faults = [];
  for (const chart of document.querySelectorAll(".chart")) {
    const frame = chart.getBoundingClientRect();
    const texts = [...chart.querySelectorAll("text")].map((node) => [node.textContent, node.getBoundingClientRect()]);
    texts.forEach(([text, box], index) => {
      if (box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom) faults.push(`outside: ${text}`);
      for (const [other, its] of texts.slice(0, index)) if (meet(box, its)) faults.push(`${text} meets ${other}`);
    });
  }
  return { charts: document.querySelectorAll(".chart").length, faults };
}

function looks() {
  const { scrollWidth, clientWidth } = document.documentElement;
  return { overflow: scrollWidth - clientWidth, paper: getComputedStyle(document.body).backgroundColor };
}

// Leaves the answer where a dump of the page shows it.
function answer(value) {
  document.documentElement.replaceChildren(new Comment(`ANSWER${JSON.stringify(value).replaceAll(">", "\\u003e")}`));
}
