"""The frames of a verb: those of the list, or defaults by its prefix and ending."""

import re
from collections import defaultdict
from collections.abc import Mapping

from grammar_de.compile.verbs.verb import Verb
from ltag.lexicography.labels import Labels

Frames = tuple[str, ...]
"""Uses in the grammar's notation."""

TRANSITIVE = "transitive [perfect=haben]"
DITRANSITIVE = "ditransitive [perfect=haben]"
ACTIVITY = "intransitive [perfect=haben]"
CHANGE = "intransitive [perfect=sein passive=-]"
REFLEXIVE = "reflexive [perfect=haben passive=-]"
DATIVE = "dative [perfect=haben]"
DATIVE_MOTION = "dative [perfect=sein passive=-]"

_TRANSITIVE = re.compile(
    "(be|durch|ent|er|hinter|über|um|unter|ver|zer).{4,}|.*(isieren|fizieren|igen)"
)
_PATH = re.compile(
    "(her|hin|vor(an|aus|bei|über|wärts)|da|ent|r[aeu]|zu(rück|sammen)).*"
    "|durch|empor|fort|heim|hoch|los|mit|nach|umher|weg|weiter|.*einander"
)
"""Particles that add a path or company, and leave the rest of the verb's meaning alone."""
_WITH_DATIVE = frozenset(
    {"bei", "entgegen", "gegenüber", "hinterher", "nach", "voran", "voraus", "vor", "zu"}
)
_FUSED = {"im": "in, dem", "ins": "in, das", "ums": "um, das", "zum": "zu, dem", "zur": "zu, der"}


def listed_frames(*lists: Labels) -> dict[Verb, Frames]:
    """The frames of each verb, from lists whose labels are uses."""
    frames: dict[Verb, set[str]] = defaultdict(set)
    for labels in lists:
        for word in labels.words():
            frames[Verb.parse(word)].update(labels.of(word))
    return {verb: tuple(sorted(found)) for verb, found in frames.items()}


def completed(frames: Frames) -> Frames:
    """The frames with what follows from their kind and from each other, as the grammar needs it."""
    has_dative = any(frame.startswith("ditransitive ") for frame in frames)
    result = []
    for frame in frames:
        if has_dative and frame.startswith("transitive "):
            frame = frame.replace("]", " free=-]")  # Or the dative object would also be free.
        if re.match(r"raising|\w+_infinitive", frame) and "substitute" not in frame:
            frame = frame.replace("]", " substitute=-]")
        for fused, words in _FUSED.items():
            frame = frame.replace(f"idiom({fused},", f"idiom_with_article({words},")
        result.append(frame)
        if bridge := re.match(r"clause\([^)]*v2[^)]*\) (.*)", frame):
            result.append(f"scope_marking {bridge[1]}")
    kinds = {frame.partition(" ")[0] for frame in frames}
    if "intransitive" not in kinds and not kinds.isdisjoint(("transitive", "dative")):
        result.append("objectless_participle")
    return tuple(result)


def default_frames(verb: Verb, auxiliary: str, listed: Mapping[Verb, Frames]) -> Frames:
    """The frames of an unlisted verb. `auxiliary` is the one that the conjugator gives it."""
    if verb.particle:
        simple = Verb("", verb.base)
        inherited = listed.get(simple) or default_frames(simple, auxiliary, listed)
        return _with_particle(verb.particle, inherited)
    if auxiliary == "sein":
        return (CHANGE,)
    return (TRANSITIVE,) if _TRANSITIVE.fullmatch(verb.base) else (ACTIVITY, TRANSITIVE)


def _with_particle(particle: str, inherited: Frames) -> Frames:
    def has(pattern: str) -> bool:
        return any(re.match(pattern, frame) for frame in inherited)

    moves = has("(intransitive|directional) .*sein")
    acts = has("(intransitive|situative|directional) .*haben")
    takes_object = has("(di)?transitive|accusative_(directional|situative)")
    frames = {CHANGE} if moves else set()
    if acts or not (moves or takes_object):
        frames.add(ACTIVITY)
    if takes_object or not _PATH.fullmatch(particle):
        frames.add(TRANSITIVE)
    if has("reflexive_directional") and _PATH.fullmatch(particle):
        frames.add(REFLEXIVE)
    if has("ditransitive") or (takes_object and particle in _WITH_DATIVE):
        frames.add(DITRANSITIVE)
    if particle in _WITH_DATIVE and (moves or acts):
        frames.add(DATIVE_MOTION if moves else DATIVE)
    return tuple(sorted(frames))
