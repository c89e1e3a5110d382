"""The words inside a token: contractions, enclitics and mesoclitics."""

import re

from flexao.segmenter.evidence import is_attested, is_shortened_verb, is_verb, may_be_verb
from flexao.segmenter.tables import APOSTROPHES, CLITICS, CONTRACTIONS, LISTS
from flexao.words.notation import plain_word

_ENDINGS = LISTS["mesoclitic-ending"]
_UNACCENTED = str.maketrans("áâêéíôÁÂÊÉÍÔ", "aaeeioAAEEIO")
_STRESSED = str.maketrans("aeoé", "áêôê")
_OLD_ENDINGS = {"a": "á", "as": "ás", "iamos": "íamos", "ieis": "íeis"}
_ELIDED = {
    "d": "de", "n": "em", "m": "me", "t": "te", "s": "se", "lh": "lhe", "qu": "que", "c": "com",
    "co": "com", "pr": "para", "minh": "minha", "voss": "vossa", "noss": "nossa", "com": "como",
}  # fmt: skip
_ELISION = re.compile(rf"(\w{{1,4}})[{APOSTROPHES}]([^\W\d_][\w{APOSTROPHES}-]{{0,40}})").fullmatch
_OLD_ENCLISIS = re.compile(
    rf"([^\W\d_]+[aeioáéêíô])(l)[-{APOSTROPHES}]([oa]s?)(-\w+)?", re.IGNORECASE
).fullmatch
FUSED_ENDINGS = (
    "ouo", "oua", "ouos", "ouas", "oume", "ouse", "lhe", "lhes", "ndoo", "ndoa", "ndome", "ndose",
)  # fmt: skip
_FUSED = re.compile(r"(.{2,}(?:[aei]r|[aei]m|[eio]u|ndo|ei|va|ia))(lhes?|[oa]s?|me|se)").fullmatch
# Hardly any compound ends in these, so the verb before them needs no look-up.
_TELLING = frozenset(("me", "te", "se", "lhe", "lhes", "nos", "vos", "lo", "los", "las", "lho"))


def split_words(token: str) -> tuple[str, ...]:
    """The token's words, taking it as a contraction wherever it can be one."""
    if words := CONTRACTIONS.get(token.lower()):
        return _cased_like(token, words)
    if token.isalpha() and "ʼ" not in token or not token[:1].isalpha():
        return _split_fused(token) if token.endswith(FUSED_ENDINGS) else (token,)
    if (plain := plain_word(token)) != token:
        return _split_with_alternative(token, plain)
    if words := _split_elision(token):
        return words
    if "-" in token:
        return _split_clitics(token) or _split_old_clitics(token) or (token,)
    return _split_old_clitics(token) or (token,)


def _split_fused(token: str) -> tuple[str, ...]:
    """A clitic that has lost its hyphen, where hardly a word ends so: conservouo, escreverlhe."""
    match = _FUSED(token)
    if match and is_verb(match[1].lower()) and not is_attested(token.lower()):
        return match.groups()
    return (token,)


def _split_with_alternative(token: str, plain: str) -> tuple[str, ...]:
    """The other ending goes with the last word: `do(s)` is de + o(s)."""
    *words, last = split_words(plain)
    if not words:
        return (token,)
    if token.startswith(plain):
        return (*words, last + token[len(plain) :])
    return (*words, last)


def _cased_like(token: str, words: tuple[str, ...]) -> tuple[str, ...]:
    if len(token) > 1 and token.isupper():
        return tuple(word.upper() for word in words)
    return (words[0].capitalize(), *words[1:]) if token[0].isupper() else words


def _split_elision(token: str) -> tuple[str, ...] | None:
    """`d'água`, `m'ajude`, `minh'alma`."""
    match = _ELISION(token)
    if not match or not (full := _ELIDED.get(match[1].lower())):
        return None
    rest = split_words(match[2])
    if full in ("me", "te", "se", "lhe"):
        if not is_verb(rest[0].lower()):
            return None
    # French elides the same letters: qu'il.
    elif full not in ("de", "em") and not is_attested(rest[0].lower()):
        return None
    return (*_cased_like(token, (full,)), *rest)


def _split_old_clitics(token: str) -> tuple[str, ...] | None:
    """The l once stayed with the verb: `fazel-o` is `fazê-lo`, and `fal-o-hei` is `fá-lo-ei`."""
    match = _OLD_ENCLISIS(token)
    if not match:
        return None
    stem, letter, pronoun, ending = match.groups("")
    host = _shortened_host(stem.lower())
    other_word = stem.istitle() or is_attested(stem.lower() + "l")
    if other_word and not (ending or is_shortened_verb(host)):
        return None
    host = host.upper() if token.isupper() else stem[:-1] + host[-1]
    return _split_clitics(f"{host}-{letter}{pronoun}{ending}")


def _shortened_host(stem: str) -> str:
    """With the accent that it has today, unless only a form without one fits: `fizemol-o`."""
    hiatus = stem.endswith(("ai", "ui", "oi")) and not stem.endswith(("gui", "qui"))
    accented = stem[:-1] + ("í" if hiatus else stem[-1].translate(_STRESSED))
    if is_shortened_verb(accented):
        return accented
    return stem if stem.endswith("mo") or is_shortened_verb(stem) else accented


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
    if not written.isalpha():  # As today: lh'o is lho, and l-o is lo.
        written = "".join(filter(str.isalpha, written))
    if ending:
        parts[-1] = _without_mesoclitic(parts[-1], written, _modern_ending(ending))
    if not parts[-1] or not _takes_clitic(parts[-1], written, token):
        return None
    return ("-".join(parts), *pronouns)


def _modern_ending(ending: str) -> str:
    """Without the h of `haver`: `dir-se-hia`."""
    bare = ending.lower().removeprefix("h")
    modern = _OLD_ENDINGS.get(bare, bare)
    return modern.upper() if ending.isupper() else modern


def _without_mesoclitic(stem: str, pronoun: str, ending: str) -> str:
    """`far` + `á`, or `fá` + `ei` before `lo`; empty if the stem is not a future's."""
    if stem[-1] in "rR":
        return stem[:-2] + stem[-2:].translate(_UNACCENTED) + ending
    if pronoun.lower() in ("lo", "la", "los", "las"):
        return stem[:-1] + stem[-1].translate(_UNACCENTED) + "rR"[ending.isupper()] + ending
    return ""


def _takes_clitic(host: str, pronoun: str, token: str) -> bool:
    verb = host.lower()
    if pronoun.islower():
        old = any(mark in token for mark in APOSTROPHES) or token.count("-") > 1 and "-h" in token
        telling = old or pronoun in _TELLING or verb[-1] in "áêíô" and pronoun == "la"
        return (telling and len(verb) > 1) or verb == "ei" or may_be_verb(verb)
    # Capitals after a hyphen are as often a label or a state: Série-A, Aracaju-SE.
    if token.isupper():
        return is_verb(verb) or (len(pronoun) > 1 and verb[-1] in "áêmr" and may_be_verb(verb))
    return pronoun.istitle() and len(pronoun) > 1 and is_verb(verb)
