"""Valency frames from counts of cues, by a binomial test as in Brent (1993).

A verb has a frame if it shows it more often than a verb without that frame would by chance. That
chance is estimated, for each frame, from the listed verbs that lack it.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

SIGNIFICANCE = 0.0001
_FEWEST_CUES = 3
_LEAST_PRECISION = 0.7
_LEAST_RATIO = 4
"""With thousands of clauses any excess is significant, so it must also be large."""

_CUED = re.compile(
    r"intransitive|transitive|ditransitive|dative|reflexive"
    r"|(accusative_|dative_|reflexive_)?(prepositional\(.*\)|clause\((dass|ob|zu)\))"
)

Names = Mapping[str, set[str]]
"""Frames by infinitive, without their features and with one kind of clause each."""


@dataclass
class Evidence:
    """How many clauses each verb heads, and how many of them show each frame."""

    clauses: Counter[str] = field(default_factory=Counter)
    cues: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def add(self, verb: str, frames: Iterable[str]) -> None:
        self.clauses[verb] += 1
        for frame in frames:
            self.cues[frame][verb] += 1


def frame_names(uses: Iterable[str]) -> set[str]:
    """Those frames among some uses for which there are cues.

    >>> sorted(frame_names(["clause(dass|v2|zu) [perfect=haben]", "weather [perfect=haben]"]))
    ['clause(dass)', 'clause(zu)']
    """
    names = set()
    for use in uses:
        name = use.partition(" [")[0]
        clause = re.fullmatch(r"(\w*clause)\((.*)\)", name)
        names |= {f"{clause[1]}({kind})" for kind in clause[2].split("|")} if clause else {name}
    return {name for name in names if _CUED.fullmatch(name)}


def induce(evidence: Evidence, written: Names) -> dict[str, set[str]]:
    """The frames that each verb shows significantly often."""
    induced: dict[str, set[str]] = defaultdict(set)
    for frame, cues in evidence.cues.items():
        lacking = [verb for verb, names in written.items() if frame not in names]
        miscues = sum(cues[verb] for verb in lacking)
        chance = (miscues + 1) / (sum(evidence.clauses[verb] for verb in lacking) + 2)
        for verb, seen in cues.items():
            clauses = evidence.clauses[verb]
            is_large = seen >= max(_FEWEST_CUES, _LEAST_RATIO * chance * clauses)
            if is_large and binomial_tail(seen, clauses, chance) < SIGNIFICANCE:
                induced[verb].add(frame)
    return dict(induced)


def reliable(induced: Names, written: Names) -> dict[str, set[str]]:
    """Without the frames that the lists mostly deny, as they do *in* with the dative: an Angabe."""
    judged = [(verb, name) for verb in induced.keys() & written.keys() for name in induced[verb]]
    proposed = Counter(name for _, name in judged)
    confirmed = Counter(name for verb, name in judged if name in written[verb])
    trusted = {name for name in confirmed if confirmed[name] >= _LEAST_PRECISION * proposed[name]}
    return {verb: names & trusted for verb, names in induced.items() if names & trusted}


def binomial_tail(hits: int, trials: int, chance: float) -> float:
    """The probability of so many hits or more."""

    def exactly(count: int) -> float:
        ways = math.lgamma(trials + 1) - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
        return math.exp(ways + count * math.log(chance) + (trials - count) * math.log1p(-chance))

    return sum(map(exactly, range(hits, trials + 1)))


def agreement(
    induced: Names, written: Names, verbs: Sequence[str], kind: str = ""
) -> tuple[int, int, int]:
    """How many frames of these verbs are both, induced and written, of those that match a kind."""

    def pairs(names: Names) -> set[tuple[str, str]]:
        return {(v, name) for v in verbs for name in names.get(v, ()) if re.search(kind, name)}

    ours, theirs = pairs(induced), pairs(written)
    return len(ours & theirs), len(ours), len(theirs)
