"""What the network needs of a word type: from the form table, or else worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count
from operator import is_not

import numpy as np

from flexao.neural.features import spelling_features
from flexao.neural.mask import Key, Mask, form_of
from flexao.neural.ragged import starts_of
from flexao.neural.runtime.form_table import ANY_NUMBER, FormTable
from flexao.neural.runtime.pack import Pack
from flexao.neural.vocabulary import NumberedTypes


def _only(types: NumberedTypes, kept: dict[int, list[bool]]) -> NumberedTypes:
    """From a table. Some types, by their index, keep only some of their candidates."""
    assert types.templates is not None
    rows, starts = np.ones(len(types.bias), bool), starts_of(types.sizes)
    for index, own in kept.items():
        rows[starts[index] : starts[index] + len(own)] = own
    sizes = np.add.reduceat(rows, starts, dtype=np.intp)
    columns, bias = types.columns.compress(rows, axis=0), types.bias[rows]
    return NumberedTypes(types.features, sizes, columns, bias, templates=types.templates[rows])


@dataclass(frozen=True)
class TypeSource:
    mask: Mask
    pack: Pack
    table: FormTable | None

    def look_up(self, keys: list[Key]) -> Iterator[tuple[list[Key], NumberedTypes]]:
        """In groups, which keep no order."""
        if (table := self.table) is not None:
            found, types, keys = self._stored(keys, table)
            if found:
                yield found, types
            numbers = list(filter(self._is_plain_number, keys))
            if numbers and (alike := self._as_any_number(numbers, table)):
                yield numbers, alike
                keys = list(set(keys).difference(numbers))
        if keys:
            yield keys, self.worked_out(keys)

    def worked_out(self, keys: Sequence[Key]) -> NumberedTypes:
        self.mask.lexicon.prepare(list(map(form_of, keys)))
        types = list(map(self.mask.look_up, keys))
        return self.pack.vocabulary.number_types(types, self.pack.priors)

    def _stored(
        self, keys: list[Key], table: FormTable
    ) -> tuple[list[Key], NumberedTypes, list[Key]]:
        """The keys that the table can answer, its answer, and the others."""
        forms = [key if isinstance(key, str) else key[0] for key in keys]
        entries, lexicon = table.find(forms), self.mask.lexicon
        if lexicon.files:
            entries[list(map(lexicon.overrides, forms))] = -1
        narrowed = {}
        for index in compress(count(), map(is_not, keys, forms)):
            if entries[index] >= 0 and (kept := self.mask.kept(*keys[index])):
                narrowed[index] = kept
            else:
                entries[index] = -1
        found = entries >= 0
        types = table.types(entries[found])
        if narrowed:
            places = found.cumsum() - 1
            types = _only(types, {places[index]: kept for index, kept in narrowed.items()})
        return list(compress(keys, found.tolist())), types, list(compress(keys, (~found).tolist()))

    def _is_plain_number(self, key: Key) -> bool:
        return isinstance(key, str) and self.mask.lexicon.is_plain_number(key)

    def _as_any_number(self, numbers: list[Key], table: FormTable) -> NumberedTypes | None:
        entry = table.find([ANY_NUMBER])
        if entry[0] < 0 or not self._is_plain_number(ANY_NUMBER):
            return None
        types, ids = table.types(entry.repeat(len(numbers))), self.pack.vocabulary.feature_ids
        spelt = [ids(spelling_features(form_of(number))) for number in numbers]
        types.features[:, : len(spelt[0])] = spelt
        return types
