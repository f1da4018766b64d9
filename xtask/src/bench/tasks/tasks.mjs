// The tasks of Tasks.elm and tasks.thm, as JavaScript would have them.
import process from "node:process";

const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));

function insert(key, tree) {
  if (!tree) return { left: null, key, right: null };
  return key < tree.key ? { left: insert(key, tree.left), key: tree.key, right: tree.right } : { left: tree.left, key: tree.key, right: insert(key, tree.right) };
}

const size = (tree) => (tree ? size(tree.left) + 1 + size(tree.right) : 0);

const iterate = (step, first) => ({ first, rest: () => iterate(step, step(first)) });

const tasks = {
  calls: () => fib(32),
  trees() {
    let tree = null;
    for (let n = 1; n <= 50000; n++) tree = insert((n * n) % 100003, tree);
    return size(tree);
  },
  records() {
    let point = { x: 0, y: 1, z: 2 };
    for (let steps = 1000000; steps > 0; steps--) point = { ...point, x: (point.x + point.y) % 1000, y: steps };
    return point.x;
  },
  strings() {
    let count = 0;
    for (let text = "ab".repeat(500000); text; text = text.slice(1)) if (text[0] === "a") count++;
    return count;
  },
  lazy() {
    let stream = iterate((bit) => !bit, true);
    for (let n = 0; n < 1000000; n++) stream = stream.rest();
    return stream.first ? "on" : "off";
  },
};

process.stdout.write(`${tasks[process.argv[2]]()}\n`);
