"""The words inside a token: contractions, enclitics and mesoclitics."""

from flexao.segmenter.evidence import is_verb, may_be_verb
from flexao.segmenter.tables import CLITICS, CONTRACTIONS, LISTS

_ENDINGS = LISTS["mesoclitic-ending"]
_UNACCENTED = str.maketrans("áâêéíôÁÂÊÉÍÔ", "aaeeioAAEEIO")
_ELIDED = {"d": "de", "n": "em"}
# Hardly any compound ends in these, so the verb before them needs no look-up.
_TELLING = frozenset(("me", "te", "se", "lhe", "lhes", "nos", "vos", "lo", "los", "las", "lho"))


def split_words(token: str) -> tuple[str, ...]:
    """The token's words, taking it as a contraction wherever it can be one."""
    lower = token.lower()
    if words := CONTRACTIONS.get(lower):
        return _cased_like(token, words)
    if "-" in token:
        return _split_clitics(token) or (token,)
    if len(token) > 3 and token[1] in "'’´" and lower[0] in _ELIDED:
        return _split_elision(token)
    return (token,)


def _cased_like(token: str, words: tuple[str, ...]) -> tuple[str, ...]:
    if len(token) > 1 and token.isupper():
        return tuple(word.upper() for word in words)
    return (words[0].capitalize(), *words[1:]) if token[0].isupper() else words


def _split_elision(token: str) -> tuple[str, ...]:
    """`d'água` holds two words; a name such as `d'Ávila` is one."""
    rest = token[2:]
    if not rest.isalpha() or not (rest.islower() or token.isupper()):
        return (token,)
    return (_cased_like(token, (_ELIDED[token[0].lower()],))[0], rest)


def _split_clitics(token: str) -> tuple[str, ...] | None:
    parts = token.split("-")
    ending = parts.pop() if len(parts) > 2 and parts[-1].lower() in _ENDINGS else ""
    pronouns: tuple[str, ...] = ()
    written = ""
    for _ in range(2):
        size = 2 if len(parts) > 2 and "-".join(parts[-2:]).lower() in CLITICS else 1
        last = "-".join(parts[-size:])
        if len(parts) < 2 or last.lower() not in CLITICS:
            break
        written = last
        pronouns = _cased_like(last, CLITICS[last.lower()]) + pronouns
        del parts[-size:]
    if not pronouns or not parts[-1].isalpha():
        return None
    if ending:
        parts[-1] = _without_mesoclitic(parts[-1], written, ending)
    if not parts[-1] or not _takes_clitic(parts[-1], written, token):
        return None
    return ("-".join(parts), *pronouns)


def _without_mesoclitic(stem: str, pronoun: str, ending: str) -> str:
    """`far` + `á`, or `fá` + `ei` before `lo`; empty if the stem is not a future's."""
    if stem[-1] in "rR":
        return stem + ending
    if pronoun.lower() in ("lo", "la", "los", "las"):
        return stem[:-1] + stem[-1].translate(_UNACCENTED) + "rR"[ending.isupper()] + ending
    return ""


def _takes_clitic(host: str, pronoun: str, token: str) -> bool:
    verb = host.lower()
    if pronoun.islower():
        telling = pronoun in _TELLING or verb[-1] in "áêíô" and pronoun == "la"
        return (telling and len(verb) > 1) or verb == "ei" or may_be_verb(verb)
    # Capitals after a hyphen are as often a label or a state: Série-A, Aracaju-SE.
    if token.isupper():
        return is_verb(verb) or (len(pronoun) > 1 and verb[-1] in "áêmr" and may_be_verb(verb))
    return pronoun.istitle() and len(pronoun) > 1 and is_verb(verb)
