"""Whether a word begins with a vowel sound, which decides between *an* and *a*."""

import re

EITHER = re.compile(r"herb|histor|homage|hotel|[A-Z]{2}")
"""Speakers differ on these, and an abbreviation may be spelled out or not."""
GLIDE = re.compile(r"eu|ew|onc?e($|[-s])|uni(?![mn]|de)|unanim|u[bkrstv][aeiou]")
VOWEL = re.compile(r"[aeiou]|heir|honest|hono|hour")


def onset(word: str) -> str:
    """The feature for the word's entry; empty if both articles occur.

    >>> [onset(word) for word in ("owl", "hour", "unit", "unimportant", "herb")]
    ['onset=vowel', 'onset=vowel', 'onset=consonant', 'onset=vowel', '']
    """
    if EITHER.match(word):
        return ""
    vowel = VOWEL.match(word.lower()) and not GLIDE.match(word.lower())
    return "onset=vowel" if vowel else "onset=consonant"
