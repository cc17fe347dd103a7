"""Sentences that combine the battery's constructions, in English and in German.

The two makers share nothing with the pairing. `pick` chooses one of several options.
"""

PEOPLE = ["postman", "student", "girl", "teacher", "dog", "cat"]
THINGS = ["bone", "letter", "book", "apple"]
PLURALS = {"postman": "postmen"}
# The base form, the third person, the past and the participle.
VERBS = {
    "bark": ("bark", "barks", "barked", "barked"),
    "sleep": ("sleep", "sleeps", "slept", "slept"),
    "bite": ("bite", "bites", "bit", "bitten"),
    "see": ("see", "sees", "saw", "seen"),
    "eat": ("eat", "eats", "ate", "eaten"),
    "give": ("give", "gives", "gave", "given"),
    "belong": ("belong", "belongs", "belonged", "belonged"),
    "wait": ("wait", "waits", "waited", "waited"),
    "seem": ("seem", "seems", "seemed", "seemed"),
    "want": ("want", "wants", "wanted", "wanted"),
    "promise": ("promise", "promises", "promised", "promised"),
}
TENSES = ["present", "past", "perfect", "modal", "modal perfect", "future", "negated"]


class English:
    def __init__(self, pick):
        self.pick = pick

    def sentence(self):
        kind = self.pick(["plain", "polar", "subject", "object", "if first", "if last"])
        if kind == "subject":
            text = f"who {self.predicate('sg', 1)}?"
        elif kind in ("polar", "object"):
            subject, number = self.subject(1)
            first, rest = self.finite(*self.phrase(1, gap=kind == "object"), number, inverted=True)
            text = f"{'who ' * (kind == 'object')}{first} {subject} {rest}?"
        elif kind == "if first":
            text = f"if {self.clause(0)}, {self.clause(1)}."
        elif kind == "if last":
            text = f"{self.clause(1)} if {self.clause(0)}."
        else:
            text = f"{self.clause(1)}."
        return " ".join((text[0].upper() + text[1:]).split()).replace(" ?", "?").replace(" .", ".")

    def clause(self, depth):
        subject, number = self.subject(depth)
        return f"{subject} {self.predicate(number, depth)}"

    def predicate(self, number, depth, gap=False):
        return " ".join(self.finite(*self.phrase(depth, gap), number)).strip()

    def subject(self, depth):
        if self.pick([0, 0, 0, 1]):
            return self.pick([("he", "sg"), ("she", "sg"), ("they", "pl"), ("we", "pl")])
        return self.noun(PEOPLE, depth)

    def noun(self, nouns, depth):
        noun, number = self.pick(nouns), self.pick(["sg", "sg", "pl"])
        determiner = self.pick(["the", "the", "my", "this" if number == "sg" else "these"])
        noun = noun if number == "sg" else PLURALS.get(noun, f"{noun}s")
        phrase = " ".join(filter(None, [determiner, self.pick(["", "", "old"]), noun]))
        after = self.pick(["", "", "with", "subject", "object"]) if depth else ""
        if after == "with":
            phrase += " with long hair"
        elif after == "subject":
            phrase += f" that {self.predicate(number, 0)}"
        elif after == "object":
            subject, inner = self.subject(0)
            phrase += f" that {subject} {self.predicate(inner, 0, gap=True)}"
        return phrase, number

    def phrase(self, depth, gap=False):
        """A verb, and what follows it. A gap stands for a person."""
        person = "" if gap else self.pick([self.noun(PEOPLE, 0)[0], "him", "them"])
        thing, other = self.noun(THINGS, 0)[0], self.noun(PEOPLE, 0)[0]
        options = [
            ("bite", person),
            ("see", person),
            ("belong", f"to {person}"),
            ("wait", f"for {person}"),
            ("give", f"{thing} to {person}"),
        ]
        if not gap:
            options += [("bark", ""), ("sleep", ""), ("eat", thing), ("give", f"{person} {thing}")]
        verb, rest = self.pick(options)
        rest = f"{rest} {self.pick(['', '', 'in the garden', 'every day'])}".strip()
        if depth and self.pick([0, 1]):
            inner = f"to {verb} {rest}".strip()
            upper = [("seem", ""), ("want", ""), ("want", other), ("promise", other)]
            verb, between = self.pick(upper)
            rest = f"{between} {inner}".strip()
        return verb, rest

    def finite(self, verb, rest, number, inverted=False):
        """The finite word, and all after it."""
        base, third, past, participle = VERBS[verb]
        do, have = ("does", "has") if number == "sg" else ("do", "have")
        first, chain = {
            "present": (do, base) if inverted else (third if number == "sg" else base, ""),
            "past": ("did", base) if inverted else (past, ""),
            "perfect": (have, f"{self.pick(['', 'already '])}{participle}"),
            "modal": ("must", base),
            "modal perfect": ("must", f"have {participle}"),
            "future": ("will", base),
            "negated": (do, f"not {base}"),
        }[self.pick(TENSES)]
        return first, f"{chain} {rest}".strip()


# The nominative, the dative and the accusative.
NOUNS = [
    ("der Hund", "dem Hund", "den Hund"),
    ("ein Student", "einem Studenten", "einen Studenten"),
    ("dieser alte Briefträger", "diesem alten Briefträger", "diesen alten Briefträger"),
    ("meine Lehrerin", "meiner Lehrerin", "meine Lehrerin"),
    ("der Mann mit dem Hut", "dem Mann mit dem Hut", "den Mann mit dem Hut"),
]
# The infinitive, the third person, the past, the participle, and the objects.
GERMAN_VERBS = [
    ("bellen", "bellt", "bellte", "gebellt", []),
    ("beißen", "beißt", "biss", "gebissen", ["{acc}"]),
    ("gehören", "gehört", "gehörte", "gehört", ["{dat}"]),
    ("geben", "gibt", "gab", "gegeben", ["{dat}", "einen Knochen"]),
    ("warten", "wartet", "wartete", "gewartet", ["auf {acc}"]),
]


class German:
    def __init__(self, pick):
        self.pick = pick

    def sentence(self):
        subject, middle, finite, end = self.clause()
        kind = self.pick(["plain", "polar", "subject", "front", "wenn", "relative", "will", "zu"])
        if kind == "polar":
            words = [finite, subject, *middle, *end, "?"]
        elif kind == "subject":
            words = ["wer", finite, *middle, *end, "?"]
        elif kind == "front" and middle:
            words = [middle[0], finite, subject, *middle[1:], *end, "."]
        elif kind == "wenn":
            words = ["wenn", *self.verb_last(), ",", finite, subject, *middle, *end, "."]
        elif kind == "relative":
            words = ["der Hund , der", *self.verb_last()[1:], ",", finite, *middle, *end, "."]
        elif kind == "will":
            words = [subject, "will , dass", *self.verb_last(), "."]
        elif kind == "zu":
            infinitive, *_, objects = self.pick(GERMAN_VERBS)
            inner = [*self.objects(objects), "zu", infinitive]
            words = [subject, "verspricht", self.pick(NOUNS)[1], ",", *inner, "."]
        else:
            words = [subject, finite, *middle, *end, "."]
        text = " ".join(words).replace(" ,", ",").replace(" .", ".").replace(" ?", "?")
        return text[0].upper() + text[1:]

    def verb_last(self):
        subject, middle, finite, end = self.clause()
        return [subject, *middle, *end, finite]

    def objects(self, objects):
        _, dative, accusative = self.pick(NOUNS)
        return [each.format(dat=dative, acc=accusative) for each in objects]

    def clause(self):
        infinitive, third, past, participle, objects = self.pick(GERMAN_VERBS)
        middle = [*self.pick([[], [], ["jeden Tag"], ["im Garten"]]), *self.objects(objects)]
        finite, *end = self.pick(
            [
                [third],
                [past],
                ["hat", participle],
                ["muss", infinitive],
                ["muss", participle, "haben"],
                ["scheint", "zu", infinitive],
            ]
        )
        return self.pick(NOUNS)[0], middle, finite, end
