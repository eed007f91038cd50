"""The library's messages, with flags in place of Python's keywords."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from witenum.errors import InputError
from witenum.problems.catalog import Entry

# The keywords whose flags are spelled alike.
_OF_PROBLEMS = "up_to", "at_least", "minimal", "containing", "excluding"
_OF_VERBS = "at_most", "minimize", "maximize", "within", "apart", "max_uses"


@contextmanager
def flag_wording(entry: Entry) -> Iterator[None]:
    """Let the library's complaints name flags where they name Python's keywords."""
    try:
        yield
    except InputError as error:
        raise InputError(in_flags(str(error), entry)) from None


def in_flags(message: str, entry: Entry) -> str:
    from witenum.api import OptionKeywords

    keywords = *_OF_PROBLEMS, *_OF_VERBS, *OptionKeywords.__annotations__
    flags = {keyword: "--" + keyword.replace("_", "-") for keyword in keywords}
    flags |= {"k": "-k", "error": "--approx"} | {flag.keyword: flag.name for flag in entry.flags}
    switches = {
        f"{each.keyword}={each.value}": each.name for each in entry.flags if not each.metavar
    }
    switches["names=True"] = "--names"

    def reworded(match: re.Match[str]) -> str:
        word = match["word"]
        if switch := switches.get(f"{word}{match['sign']}"):
            return switch + (match["verb"] or "")
        # "limit" and "minimal" are plain English too, so their surroundings have to tell.
        if word in flags and (word == "k" or "_" in word or match["sign"] or match["verb"]):
            return flags[word] + (" " if match["value"] else "") + (match["verb"] or "")
        return match[0]

    quoted = r"(?<!\w)'[^']*'|\"[^\"]*\""
    keyword = (
        r"(?<![\w./-])(?P<word>\w+)\b(?![./-]\w)(?P<sign>=True|=False|(?P<value>=(?=[\w\"']))|=)?"
    )
    keyword += r"(?P<verb> must| needs)?"
    message = message.replace("up_to=math.inf", "--any-size")
    return re.sub(f"{quoted}|{keyword}", reworded, message)
