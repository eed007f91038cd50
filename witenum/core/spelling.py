"""Pieces of messages: a suggestion for a name that is nearly right, and a plural."""

from collections.abc import Iterable

# Past this many, comparing with every name takes too long, and listing them helps no one.
_MOST_COMPARED = 20_000
_MOST_LISTED = 25


def did_you_mean(word: str, names: Iterable[str]) -> str:
    """The end of a message, or nothing if no name is close."""
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in names}
    if word.casefold() in folded:
        close = [word.casefold()]
    else:
        close = get_close_matches(word.casefold(), list(folded)[:_MOST_COMPARED], 1, 0.7)
    return f" (did you mean {folded[close[0]]!r}?)" if close else ""


def no_such(noun: str, word: str, names: Iterable[str]) -> str:
    choices = list(names)
    hint = did_you_mean(word, choices)
    if not hint and 0 < len(choices) <= _MOST_LISTED:
        hint = f"; choose from {', '.join(choices)}"
    return f"there is no {noun} {word!r}{hint}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
