"""Small random grammars that use every device of the formalism.

Each is made twice: as text for the parser, and as anchored trees for the oracle.
"""

import re
from itertools import count, permutations, product

from oracle import marked

from ltag import GrammarError, UnificationError, anchor, read_features, read_tree

WORDS = "ab"
_GROUND = ["f=x", "f=y", "f=x|y", "f=!x", "g=x", "g=y|z", "h=[f=x]", "h=[g=y]"]
_CORRELATED = ["[f=x g=x]|[f=y g=y]", "[f=x g=y|z]|[f=y|z g=x]", "[f=x h.f=x]|[f=y]"]
_SHARED = ["f=?p", "f=?q", "g=?p", "g=?q", "h=?r", "h=[f=?p]", "...?s"]


def is_readable(text):
    try:
        read_tree(text)
    except GrammarError:
        return False
    return True


class RandomGrammar:
    def __init__(self, random, sets=0):
        self.random = random
        self.categories = random.choice(["S", "SX", "SSX"])
        self.density = random.choice([0, 0.15, 0.3, 0.5])
        self.auxiliaries = [f"b{number}" for number in range(random.randint(1, 3))]
        self.condition = self.features(_GROUND, 0.3) or "[]"
        self.lines = [f"start S {self.condition}"]
        self.elementary = []
        trees = {"a0": self.tree("S", None)}
        for number in range(1, random.randint(1, 3)):
            trees[f"a{number}"] = self.tree(random.choice(self.categories), None)
        for name in self.auxiliaries:
            category = random.choice(self.categories)
            trees[name] = self.tree(category, category)
        for number in range(sets):
            self.auxiliaries.append(f"s{number}")
            trees[f"s{number}"] = self.tree_set()
        if random.random() < 0.25:
            trees["empty"] = f"{random.choice(self.categories)}_0{self.sides()}(ε)"
        for name in [name for name in trees if name not in self.auxiliaries]:
            if random.random() < 0.3:
                trees[name] += f'; before "{random.choice(WORDS)}"'
        if random.random() < 0.15:
            trees["silent"] = f"S_0@NA{self.sides()}(S_1*{self.sides()})"
        trees = {name: text for name, text in trees.items() if is_readable(text)}
        self.lines += [f"tree {name} {{ {text} }}" for name, text in trees.items()]
        anchored = {name: text for name, text in trees.items() if "<>" in text}
        self.elementary += [
            (marked(read_tree(text, name)), None, 0)
            for name, text in trees.items()
            if name not in anchored
        ]
        for number in range(len(anchored) + 1 if anchored else 0):
            self.entry(number, anchored)

    @property
    def text(self):
        return "\n".join(self.lines)

    def features(self, items, chance):
        if self.random.random() >= chance:
            return ""
        text = f"[{' '.join(self.random.sample(items + _CORRELATED, self.random.randint(1, 2)))}]"
        try:
            read_features(text)
        except GrammarError:
            return ""
        return text

    def sides(self, names=("top", "bot")):
        found = [(side, self.features(_GROUND + _SHARED * 2, self.density)) for side in names]
        return "".join(f" {side}{text}" for side, text in found if text)

    def constraint(self):
        selective = f"@SA({self.random.choice(self.auxiliaries)})"
        options = ["", "@NA", "@OA", selective, f"@OA{selective}", "@weight(0.25)"]
        return self.random.choices(options, [10, 8, 0.5, 2, 0.3, 2])[0]

    def tree(self, category, foot):
        while True:
            random, self.numbers = self.random, count()
            leaves = [random.choice(["anchor", "anchor", "word"])] + ["foot"] * bool(foot)
            extra = random.choices([0, 1, 2], [4, 4, 1])[0]
            leaves += random.choices(["word", "site", "empty", "anchor"], [3, 3, 1, 1], k=extra)
            random.shuffle(leaves)
            text = f"{self.inner(category, leaves, foot)}; weight {random.choice([0, -1, -0.5])}"
            if is_readable(text):
                return text

    def tree_set(self):
        """Two or three members, of which the first adjoins. Any but one may lack a word."""
        while True:
            random, self.numbers = self.random, count()
            size = random.choice([2, 2, 2, 3])
            worded, members, feet = random.randrange(size), [], []
            for number in range(size):
                category = random.choice(self.categories)
                foot = category if not number or random.random() < 0.7 else None
                leaves = [random.choice(["anchor", "word"])] * (number == worded)
                extra = random.choices([0, 1], [3, 2])[0] if foot or leaves else 1
                leaves += random.choices(["word", "site", "empty", "anchor"], [2, 1, 2, 1], k=extra)
                leaves += ["foot"] * bool(foot)
                random.shuffle(leaves)
                members.append(self.inner(category, leaves, foot))
                feet.append(re.search(r"(\w+)\*", members[-1]))
            text = f"{{ {' '.join(members)} }}; weight {random.choice([0, -1])}"
            for upper, lower in permutations(range(size), 2):
                if feet[upper] and random.random() < 0.2:
                    text += f"; {feet[upper][1]} >> {re.match(r'[A-Z]_[0-9]+', members[lower])[0]}"
            if is_readable(text):
                return text

    def inner(self, category, leaves, foot):
        name, daughters = f"{category}_{next(self.numbers)}", []
        while leaves:
            size = self.random.randint(1, len(leaves))
            if self.random.random() < 0.3:
                daughters.append(
                    self.inner(self.random.choice(self.categories), leaves[:size], foot)
                )
            else:
                size = 1
                daughters.append(self.leaf(leaves[0], foot))
            leaves = leaves[size:]
        return f"{name}{self.constraint()}{self.sides()}({' '.join(daughters)})"

    def leaf(self, kind, foot):
        name = f"{self.random.choice(self.categories)}_{next(self.numbers)}"
        match kind:
            case "anchor":
                label = self.random.choice(["W", "W", name[0]])
                constraint = "" if label == "W" else self.constraint()
                return f"{label}{name[1:]}<>{constraint}{self.sides()}"
            case "site":
                return f"{name}!{self.sides(['top'])}"
            case "foot":
                return f"{foot}{name[1:]}*{self.sides()}"
        return "ε" if kind == "empty" else f'"{self.random.choice(WORDS)}"'

    def entry(self, number, anchored):
        """A word that selects a family of some trees, with co-anchors and an equation."""
        random = self.random
        first = list(anchored)[number % len(anchored)]
        members = list(
            dict.fromkeys([first, *random.sample(list(anchored), len(anchored) // 2 + 1)])
        )
        anchors = re.findall(r"(\w+)<>", anchored[first])
        random.shuffle(anchors)
        coanchors = {node: random.choice(["a", "b", "a|b"]) for node in anchors[1:]}
        word, weight = random.choice(WORDS), random.choice([0, -0.25])
        features = self.features(_GROUND, self.density) or "[]"
        node = random.choice(re.findall(r"[A-Z]_\d+", anchored[first]))
        side, value = random.choice(["top", "bot"]), self.features(_GROUND, self.density)
        modifiers = [f"{name}={words}" for name, words in coanchors.items()]
        modifiers += [f"{node} {side}{value}"] * bool(value)
        modifiers += [f"weight {weight}", f'gloss "{number}"']
        self.lines += [
            f"family F{number}: {', '.join(members)}",
            f"word {word}: F{number} {features} {' '.join(modifiers)}",
        ]
        for name in members:
            text = anchored[name]
            own = re.findall(r"(\w+)<>", text)
            if not set(coanchors) <= set(own) or len(own) != len(coanchors) + 1:
                continue
            if value and re.search(rf"{node}\b", text):
                text += f"; {node} {'top' if f'{node}!' in text else side}{value}"
            for words in product(*(words.split("|") for words in coanchors.values())):
                try:
                    others = dict(zip(coanchors, words, strict=True))
                    tree = anchor(
                        marked(read_tree(text, name)), word, read_features(features), others
                    )
                except (GrammarError, UnificationError):
                    continue
                self.elementary.append((tree, str(number), weight))
