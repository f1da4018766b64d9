/* exported Proof, element, numbers, reveal */
// A proof, as an outline that unfolds or as a tree. The page has the outline's rows, each with its
// node and its depth. The tree is made of copies of them.

/** A proof of more judgements than this fits no screen as a tree. */
const LARGEST_TREE = 150;
/** An outline starts with about this many rows in view. */
const FIRST_ROWS = 40;
/** A tree may shrink to this share of the page's font, but not below this many pixels. */
const LEAST_SCALE = 0.7;
const SMALLEST_FONT = 13;

const numbers = (text) => (text ? text.split(" ").map(Number) : []);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Scrolls `pane` just enough to show `part`, with some of what is around it. */
function reveal(pane, part) {
  const [outer, inner] = [pane, part].map((each) => each.getBoundingClientRect());
  const margin = Math.max(0, Math.min(outer.height / 4, (outer.height - inner.height) / 2));
  if (inner.top < outer.top + margin) pane.scrollTop += inner.top - outer.top - margin;
  else if (inner.bottom > outer.bottom - margin) pane.scrollTop += inner.bottom - outer.bottom + margin;
}

class Proof {
  constructor(root) {
    this.root = root;
    this.outline = root.querySelector(".outline");
    this.rows = Array.from(this.outline.children);
    this.nodes = [];
    // For each depth, the last conclusion so far. Folding it hides the deeper rows that follow.
    const above = [];
    this.holders = this.rows.map((row) => {
      const depth = Number(row.dataset.depth);
      const node = (this.nodes[row.dataset.node] ??= { conditions: [], held: 0, isFolded: true });
      const holder = above[depth - 1];
      row.style.setProperty("--depth", depth);
      if (holder) holder.held += 1;
      if (row.classList.contains("condition")) node.conditions.push(row);
      if (row.classList.contains("conclusion")) {
        above[depth] = Object.assign(node, { row, holder, depth, premises: numbers(row.dataset.premises) });
      }
      return holder;
    });
    this.nodes.forEach((node) => this.addFold(node));
    this.unfoldFirstRows();
    if (this.nodes.length <= LARGEST_TREE) this.addTree();
  }

  addFold(node) {
    node.fold = element("button", "fold");
    node.fold.disabled = node.held === 0;
    node.fold.setAttribute("aria-label", "Premises");
    node.fold.addEventListener("click", (event) => {
      event.stopPropagation();
      node.isFolded = !node.isFolded;
      this.showRows();
    });
    node.row.prepend(node.fold);
  }

  unfoldFirstRows() {
    let shown = this.holders.filter((holder) => !holder).length;
    for (const node of [...this.nodes].sort((a, b) => a.depth - b.depth)) {
      const fits = node.depth === 0 || (!node.holder.isFolded && shown + node.held <= FIRST_ROWS);
      node.isFolded = !fits && !("failed" in node.row.dataset);
      if (!node.isFolded) shown += node.held;
    }
    this.showRows();
  }

  showRows() {
    this.rows.forEach((row, at) => {
      const holder = this.holders[at];
      row.hidden = holder !== undefined && (holder.isFolded || holder.row.hidden);
    });
    for (const node of this.nodes) {
      if (node.held > 0) node.fold.setAttribute("aria-expanded", String(!node.isFolded));
    }
  }

  addTree() {
    const copy = (row) => row.querySelector("code").cloneNode(true);
    const build = (node) => {
      const conditions = node.conditions.length > 0 ? [element("div", "conditions", ...node.conditions.map(copy))] : [];
      const premises = element("div", "premises", ...node.premises.map((at) => build(this.nodes[at])), ...conditions);
      const name = element("button", "name", node.row.querySelector(".name").textContent);
      node.leaf = element("div", "conclusion", copy(node.row));
      node.leaf.dataset.node = node.row.dataset.node;
      const rule = element("div", "rule", premises, name, node.leaf);
      name.disabled = node.premises.length === 0;
      name.addEventListener("click", () => {
        rule.classList.toggle("folded");
        this.scaleTree();
      });
      return rule;
    };
    const legend = this.rows.filter((row) => row.classList.contains("legend")).map(copy);
    this.drawing = element("div", "drawing", build(this.nodes[0]));
    this.tree = element("div", "tree", this.drawing, element("div", "legends", ...legend));
    this.tree.hidden = true;
    this.root.append(this.tree);
  }

  /** Shrinks the tree as far as is needed and allowed, and says whether it fits now. */
  scaleTree() {
    if (!this.tree || this.tree.hidden) return false;
    const rule = this.drawing.firstElementChild;
    rule.style.fontSize = "";
    const font = parseFloat(getComputedStyle(rule).fontSize);
    const wanted = (0.98 * font * this.drawing.clientWidth) / rule.offsetWidth;
    const least = Math.min(font, Math.max(SMALLEST_FONT, LEAST_SCALE * font));
    if (wanted < font) rule.style.fontSize = `${Math.max(wanted, least)}px`;
    return wanted >= least;
  }

  /** Shows the tree or the outline; without a wish, the tree if it fits. Says which it is. */
  lay(wantsTree) {
    if (!this.tree) return false;
    this.tree.hidden = false;
    const fits = this.scaleTree();
    this.outline.hidden = wantsTree ?? fits;
    this.tree.hidden = !this.outline.hidden;
    return this.outline.hidden;
  }

  /** The elements that show a node's conclusion. */
  places(node) {
    return node.leaf ? [node.row, node.leaf] : [node.row];
  }

  /** Marks one node, and unfolds what hides it. Returns the element that shows it. */
  select(at) {
    for (const old of this.root.querySelectorAll(".current")) old.classList.remove("current");
    const node = this.nodes[at];
    if (!node) return undefined;
    for (let holder = node.holder; holder; holder = holder.holder) holder.isFolded = false;
    for (let rule = node.leaf?.parentElement; (rule = rule?.parentElement.closest(".rule")); ) rule.classList.remove("folded");
    this.showRows();
    this.places(node).forEach((place) => place.classList.add("current"));
    return this.outline.hidden ? node.leaf : node.row;
  }
}
