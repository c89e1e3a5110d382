"""The best tree with one root, projective or not.

`scores[word, head]` scores an arc, and a word that is its own head is the root.
"""

import numpy as np


def best_tree(scores: np.ndarray) -> list[int]:
    heads: list[int] = scores.argmax(axis=1).tolist()
    return heads if is_tree(heads) else _chu_liu_edmonds(scores)


def is_tree(heads: list[int]) -> bool:
    """One root and no cycle: following heads, just one walk runs into itself, and at a root."""
    walks, rooted = [-1] * len(heads), False
    for start in range(len(heads)):
        word = start
        while walks[word] < 0:
            walks[word], word = start, heads[word]
        if walks[word] == start:
            if rooted or heads[word] != word:
                return False
            rooted = True
    return True


def _chu_liu_edmonds(scores: np.ndarray) -> list[int]:
    """In quadratic time (Tarjan 1977).

    Cycles are contracted until one node is left, and only then is a root chosen: so there is
    exactly one (Gabow & Tarjan 1984).
    """
    size = len(scores)
    words = np.arange(size)
    # A node is a word or a contracted cycle. For each head, it has the gain of its best arc from
    # there, and the word at which that arc enters it. The last column is for being the root.
    table = np.column_stack([scores, scores.diagonal()]).astype(np.float64)
    table[words, words] = -np.inf
    gains = dict(enumerate(table))
    entries = dict(enumerate(np.broadcast_to(words[:, None], table.shape)))
    node_of, parents = words.copy(), {}
    chosen: dict[int, tuple[int, int]] = {}
    path, places = [0], {0: 0}
    while len(gains) > 1:
        node = path[-1]
        head = int(gains[node][:size].argmax())
        chosen[node] = int(entries[node][head]), head
        if (above := int(node_of[head])) not in places:
            places[above] = len(path)
            path.append(above)
            continue
        new = max(size, next(reversed(gains)) + 1)
        cycle, path[places[above] :] = path[places[above] :], [new]
        places[new] = places[above]
        for member in cycle:
            parents[member], gain, entry = new, gains.pop(member), entries.pop(member)
            gain = gain - gain[chosen[member][1]]
            if new in gains:
                entry = np.where(gain > gains[new], entry, entries[new])
                gain = np.maximum(gain, gains[new])
            gains[new], entries[new] = gain, entry
            node_of[node_of == member] = new
        gains[new][:size][node_of == new] = -np.inf
    root = int(entries[path[0]][size])
    chosen[path[0]] = root, root
    # From the outside in: an arc into a cycle replaces those of the nodes that it enters.
    heads, replaced = [0] * size, set()
    for node in sorted(chosen, reverse=True):
        if node not in replaced:
            word, heads[word] = chosen[node]
            while word != node:
                replaced.add(word)
                word = parents[word]
    return heads
