"""Which full stops belong to a word: the lexicon's abbreviations, and the user's."""

from collections.abc import Callable

from flexao.lexicon.units.by_abbreviation import Abbreviation, abbreviations
from flexao.segmenter.tables import LISTS
from flexao.words.notation import plain_word

_LONGEST_ACRONYM = len("SEC.")


class Abbreviations:
    def __init__(self, is_users: Callable[[str], bool] | None = None) -> None:
        self._listed, self._is_users = abbreviations(), is_users

    def leads(self, token: str) -> bool | None:
        """Whether it comes before a name or a number. None if it is no abbreviation."""
        if "(" in token:
            token = plain_word(token)
        entries = self._listed.get(token.lower())
        if entries and (fitting := _of_this_case(token, entries)):
            return any(entry.leads for entry in fitting)
        if self._is_users and token[-1] == "." and self._is_users(token):
            return True
        return None


def _of_this_case(token: str, entries: list[Abbreviation]) -> list[Abbreviation]:
    """`Min.` is a minister and `min.` a minute; `sp.` is a species and `SP.` a state."""
    if exact := [entry for entry in entries if entry.form == token]:
        return exact
    if not token.isupper():
        return [entry for entry in entries if entry.form.islower()]
    if len(token) > _LONGEST_ACRONYM or token.lower() in LISTS["no-acronym"]:
        return entries
    return []
