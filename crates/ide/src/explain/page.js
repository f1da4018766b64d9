const source = document.getElementById("source");
const characters = Array.from(source?.textContent ?? "");
const steps = Array.from(document.querySelectorAll("#steps > li"));
let current = -1;

function highlight(element) {
  if (!source || !element) return;
  const [start, end] = element.dataset.span.split(" ").map(Number);
  const mark = document.createElement("mark");
  mark.textContent = characters.slice(start, end).join("");
  source.replaceChildren(characters.slice(0, start).join(""), mark, characters.slice(end).join(""));
  source.scrollTop = mark.offsetTop - source.offsetTop - source.clientHeight / 3;
}

function select(index) {
  if (index < 0 || index >= steps.length) return;
  current = index;
  for (const old of document.querySelectorAll(".current")) old.classList.remove("current");
  const step = steps[index];
  step.classList.add("current");
  document.getElementById(step.dataset.judgement)?.classList.add("current");
  highlight(step);
  step.scrollIntoView({ block: "nearest" });
}

steps.forEach((step, index) => step.addEventListener("click", () => select(index)));
document.getElementById("previous")?.addEventListener("click", () => select(current - 1));
document.getElementById("next")?.addEventListener("click", () => select(current + 1));
document.addEventListener("keydown", (event) => {
  if (event.key === "ArrowLeft") select(current - 1);
  if (event.key === "ArrowRight") select(current + 1);
});

for (const conclusion of document.querySelectorAll(".conclusion")) {
  conclusion.addEventListener("mouseenter", () => highlight(conclusion));
  conclusion.addEventListener("mouseleave", () => highlight(steps[current]));
}
for (const name of document.querySelectorAll(".name")) {
  name.addEventListener("click", () => {
    name.setAttribute("aria-expanded", String(!name.parentElement.classList.toggle("folded")));
  });
}
// A tree that is a little too wide shrinks to fit; one that would be unreadable scrolls.
const tree = document.querySelector(".tree");
function fitTree() {
  const root = tree?.firstElementChild;
  if (!root) return;
  root.style.zoom = 1;
  root.style.zoom = Math.max(0.7, Math.min(1, (tree.clientWidth - 2) / root.offsetWidth));
}
fitTree();
window.addEventListener("resize", fitTree);
tree?.addEventListener("click", fitTree);
document.getElementById("j0")?.scrollIntoView({ block: "nearest", inline: "center" });
