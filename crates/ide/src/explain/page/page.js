/* global Proof, element, numbers, reveal, acquireVsCodeApi */
// Ties the page together: the source, the proofs, and the step that is current.

const byId = (id) => document.getElementById(id);
const main = document.querySelector("main");
const proofs = Array.from(main.querySelectorAll(".proof"), (root) => new Proof(root));
const [proof] = proofs;
const allSteps = Array.from(document.querySelectorAll("#steps > li"));
const areTerms = byId("steps")?.classList.contains("terms");
/** The step that is shown. Without one, the derivation is shown as it ends. */
let current;
/** The derivation of the current small step. */
let stepProof;
/** Whether the reader has asked for trees or for outlines. */
let wantsTree;

// Tree or outline.

function lay() {
  // A tree is tried at the full width of the page.
  document.body.classList.remove("outlined");
  const areTrees = proofs.map((each) => each.lay(wantsTree)).every(Boolean);
  document.body.classList.toggle("outlined", !areTrees);
  stepProof?.lay();
  byId("shape").hidden = !proofs.some((each) => each.tree);
  byId("shape").textContent = areTrees ? "Show as outline" : "Show as tree";
}

byId("shape").addEventListener("click", () => {
  wantsTree = document.body.classList.contains("outlined");
  lay();
});
window.addEventListener("resize", lay);

// The source.

const pieces = Array.from(document.querySelectorAll("#source > span"));
const spanOf = (row) => numbers(row?.dataset.span);

function markSource([start, end], className) {
  for (const piece of pieces) {
    const at = Number(piece.dataset.at);
    piece.classList.toggle(className, start <= at && at < end);
  }
}

function show(node, span) {
  const place = proof?.select(node);
  if (place) reveal(main, place);
  markSource(span, "current");
  const first = document.querySelector("#source > .current");
  if (first) reveal(byId("source"), first);
}

/** Premises come after their conclusions, so the last of the shortest is the innermost. */
function nodeAround(at) {
  let best = { node: 0, length: Infinity };
  proof.nodes.forEach(({ row }, node) => {
    const [start, end] = spanOf(row);
    if (start <= at && at < end && end - start <= best.length) best = { node, length: end - start };
  });
  return best.node;
}

for (const piece of pieces) {
  const node = () => nodeAround(Number(piece.dataset.at));
  piece.addEventListener("click", () => show(node(), spanOf(proof.nodes[node()].row)));
  piece.addEventListener("mouseenter", () => markSource(spanOf(proof.nodes[node()].row), "pointed"));
  piece.addEventListener("mouseleave", () => markSource([], "pointed"));
}
proof?.nodes.forEach((node, at) => {
  for (const place of proof.places(node)) {
    place.addEventListener("click", () => show(at, spanOf(node.row)));
    place.addEventListener("mouseenter", () => markSource(spanOf(node.row), "pointed"));
    place.addEventListener("mouseleave", () => markSource([], "pointed"));
  }
});

// The types, as they were after some steps.

const states = JSON.parse(byId("states").textContent);
const types = Array.from(main.querySelectorAll(".type"), (place) => ({
  place,
  final: place.textContent,
  states: states[place.dataset.type],
  node: place.closest(".conclusion") && proof.nodes[place.closest(".conclusion").dataset.node],
  isResult: place.closest(".conclusion") !== null && place.nextSibling === null,
}));

const isAhead = (node, taken) => taken <= numbers(node.row.dataset.steps)[0];
/** A line may break after a hyphen, but should not inside an arrow. */
const unbroken = (text) => (text === "->" ? element("span", "sign", text) : text);

/** Without `taken`, all is shown as it ends. */
function showTypes(taken = Infinity) {
  for (const { place, final, states, node, isResult } of types) {
    const isOpen = isResult && (isAhead(node, taken) || taken < numbers(node.row.dataset.steps)[1]);
    const then = isOpen ? "?" : (states.findLast((state) => state[0] <= taken)?.[1] ?? "?");
    const text = taken === Infinity ? final : then;
    place.classList.toggle("changed", taken !== Infinity && text !== "?" && states.some((state) => state[0] === taken));
    if (place.textContent !== text) place.replaceChildren(...text.split(/(->)/).map(unbroken));
  }
  for (const place of main.querySelectorAll("[data-node]")) {
    place.classList.toggle("ahead", isAhead(proof.nodes[place.dataset.node], taken));
  }
  proof.scaleTree();
}

// The steps.

const shownSteps = () => allSteps.filter((step) => byId("trivial")?.checked || !step.classList.contains("trivial"));

function showRunStep() {
  const hint = "Next, or the right arrow key, goes through the algorithm's steps. Click in the source to find a judgement.";
  byId("current").className = current?.className ?? "quiet";
  byId("current").replaceChildren(...(current?.cloneNode(true).childNodes ?? [hint]));
  showTypes(current && Number(current.dataset.taken));
  show(current?.dataset.node, spanOf(current));
  if (current) reveal(document.querySelector("aside"), current);
}

function showSmallStep() {
  const root = current.querySelector("template")?.content.firstElementChild.cloneNode(true);
  byId("current").replaceChildren(root ?? document.querySelector("header p:last-of-type").cloneNode(true));
  stepProof = root && new Proof(root);
  stepProof?.lay();
  reveal(main, current);
}

function select(step) {
  current?.classList.remove("current");
  current = step;
  if (areTerms) showSmallStep();
  else showRunStep();
  current?.classList.add("current");
  const steps = shownSteps();
  const at = steps.indexOf(current);
  byId("previous").disabled = at < (areTerms ? 1 : 0);
  byId("next").disabled = areTerms && at === steps.length - 1;
  if (areTerms) byId("count").textContent = `Term ${at} of ${steps.length - 1}`;
  else byId("count").textContent = current ? `Step ${at + 1} of ${steps.length}` : `${steps.length} steps`;
}

/** Past either end of a run is the finished derivation. */
function move(distance) {
  const steps = shownSteps();
  const step = steps[steps.indexOf(current) + distance];
  if (step || !areTerms) select(step);
}

function showList() {
  document.body.classList.toggle("listed", byId("listed").checked);
  document.body.classList.toggle("with-trivial", byId("trivial").checked);
  select(shownSteps().includes(current) ? current : undefined);
}

lay();
if (allSteps.length > 0) {
  allSteps.forEach((step) => step.addEventListener("click", () => select(step)));
  byId("previous").addEventListener("click", () => move(-1));
  byId("next").addEventListener("click", () => move(1));
  document.addEventListener("keydown", (event) => {
    const distance = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 }[event.key];
    if (distance === undefined || event.target === byId("view") || event.altKey) return;
    event.preventDefault();
    move(distance);
  });
  if (areTerms) select(allSteps[0]);
  else {
    byId("listed").checked = window.matchMedia("(min-width: 1100px)").matches && document.body.classList.contains("outlined");
    for (const id of ["listed", "trivial"]) byId(id).addEventListener("change", showList);
    showList();
    if (allSteps.at(-1).classList.contains("fail")) select(allSteps.at(-1));
  }
}

// Only an editor can ask the server for another view.
if (typeof acquireVsCodeApi === "function") {
  const editor = acquireVsCodeApi();
  byId("view").hidden = false;
  byId("view").addEventListener("change", () => editor.postMessage({ view: byId("view").value }));
}
