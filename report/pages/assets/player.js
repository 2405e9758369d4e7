// Steps through each trace of a report. Everything that belongs to move n has data-move="n"; this script marks
// it as current, or as future while n is still to come, and the style sheet does the rest.
"use strict";

class Player {
  constructor(root) {
    this.root = root;
    this.slider = root.querySelector("input");
    this.last = Number(this.slider.max);
    this.parts = root.querySelectorAll(".played [data-move], .panel [data-move]");
    root.classList.add("stepping");
    root.querySelector(".back").addEventListener("click", () => this.go(this.move - 1));
    root.querySelector(".next").addEventListener("click", () => this.go(this.move + 1));
    this.slider.addEventListener("input", () => this.show(Number(this.slider.value)));
    for (const row of root.querySelectorAll(".played .move")) {
      row.addEventListener("click", () => this.show(Number(row.dataset.move)));
    }
    this.show(0);
  }

  show(move) {
    this.move = Math.max(0, Math.min(move, this.last));
    for (const part of this.parts) {
      part.classList.toggle("current", Number(part.dataset.move) === this.move);
      part.classList.toggle("future", Number(part.dataset.move) > this.move);
    }
    this.root.classList.toggle("begun", this.move > 0);
    this.slider.value = this.move;
    this.root.querySelector("output").textContent = `${this.move} of ${this.last}`;
    this.root.querySelector(".back").setAttribute("aria-disabled", this.move === 0);
    this.root.querySelector(".next").setAttribute("aria-disabled", this.move === this.last);

    const line = this.root.querySelector(".explanation.current").dataset.line;
    document.querySelector(".listing .current")?.classList.remove("current");
    document.getElementById(`line-${line}`)?.classList.add("current");
    this.root.dispatchEvent(new CustomEvent("moved", { bubbles: true, detail: Number(line ?? 0) }));
  }

  // Shows a move, and scrolls it clear of the panel.
  go(move) {
    this.show(move);
    const row = this.root.querySelector(".played .current");
    if (!row) return;
    const drawn = row.querySelector(".arrow") ?? row;
    drawn.scrollIntoView({ block: "nearest", inline: "nearest" });
    const { top, bottom } = row.getBoundingClientRect();
    const margin = 24;
    const floor = innerHeight - this.root.querySelector(".panel").offsetHeight - margin;
    if (bottom > floor) scrollBy(0, bottom - floor);
    else if (top < margin) scrollBy(0, top - margin);
  }

  // How much of the window's height it takes; for one that is out of sight, minus its distance.
  get presence() {
    const { top, bottom } = this.root.getBoundingClientRect();
    return Math.min(bottom, innerHeight) - Math.max(top, 0);
  }
}

let players = [];
// The keys go to the player that was used last while it is in sight, and otherwise to the one most in sight.
let used = null;

// The pane beside an editor calls this again whenever it shows another trace.
function startPlayers() {
  players = [...document.querySelectorAll(".player")].map((root) => new Player(root));
  used = null;
  for (const player of players) {
    for (const type of ["click", "focusin"]) player.root.addEventListener(type, () => { used = player; });
  }
}
startPlayers();

addEventListener("hashchange", () => {
  used = players.find((player) => `#${player.root.parentElement.id}` === location.hash) ?? used;
});

document.addEventListener("keydown", (event) => {
  if (players.length === 0 || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (!(used?.presence > 0)) used = players.reduce((best, other) => (other.presence > best.presence ? other : best));
  const targets = { ArrowLeft: used.move - 1, ArrowRight: used.move + 1 };
  // Home and End scroll the page, unless a trace is being stepped through.
  if (used.move > 0 && used.presence > 0) Object.assign(targets, { Home: 0, End: used.last });
  if (!Object.hasOwn(targets, event.key)) return;
  event.preventDefault();
  used.go(targets[event.key]);
});
