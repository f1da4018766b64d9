"""The tasks of Tasks.elm and tasks.thm, as Python would have them."""
import sys


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def insert(new, tree):
    if tree is None:
        return (None, new, None)
    left, key, right = tree
    return (insert(new, left), key, right) if new < key else (left, key, insert(new, right))


def size(tree):
    return 0 if tree is None else size(tree[0]) + 1 + size(tree[2])


def trees():
    tree = None
    for n in range(1, 50001):
        tree = insert(n * n % 100003, tree)
    return size(tree)


def records():
    point = {"x": 0, "y": 1, "z": 2}
    for steps in range(1000000, 0, -1):
        point = {**point, "x": (point["x"] + point["y"]) % 1000, "y": steps}
    return point["x"]


def strings():
    count = 0
    for letter in "ab" * 500000:
        count += letter == "a"
    return count


def iterate(step, first):
    return (first, lambda: iterate(step, step(first)))


def lazy():
    stream = iterate(lambda bit: not bit, True)
    for _ in range(1000000):
        stream = stream[1]()
    return "on" if stream[0] else "off"


TASKS = {"calls": lambda: fib(32), "trees": trees, "records": records, "strings": strings, "lazy": lazy}
print(TASKS[sys.argv[1]]())
