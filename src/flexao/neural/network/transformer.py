"""Any Hugging Face encoder, as a source of one vector for each word."""

import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import torch
import transformers
from torch import Tensor, nn

from flexao.errors import FlexaoError
from flexao.neural.network.windows import windows
from flexao.neural.ragged import padded, sizes_of
from flexao.neural.settings import TransformerSettings
from flexao.neural.spelling import PLAIN_PUNCTUATION

_MOST_PIECES = 12
"""For one word: the middle of a long address says nothing about its grammar."""
_PADDING_SLACK = 1.25
_GROUP_PIECES = 256
"""Smaller groups than this cost more in overhead than they save in padding."""


def _open(settings: TransformerSettings, saved: Path | None) -> tuple[Any, Any]:
    transformers.utils.logging.disable_progress_bar()
    source = str(saved or settings.name)
    if source.startswith((".", "/")) and not Path(source).is_dir():
        raise FlexaoError(
            "no such folder: set the transformer's name to a folder or a hub name", source
        )
    options = {"trust_remote_code": False, "local_files_only": saved is not None}
    try:
        config = transformers.AutoConfig.from_pretrained(source, **options)
        tokenizer = transformers.AutoTokenizer.from_pretrained(source, **options)
        for name in ("attention_probs_dropout_prob", "attention_dropout"):
            if settings.attention_dropout is not None and hasattr(config, name):
                setattr(config, name, settings.attention_dropout)
        build: dict[str, Any] = {"trust_remote_code": False}
        if not torch.cuda.is_available():
            # On a CPU, the fused attention's backward pass is several times slower.
            build["attn_implementation"] = "eager"
        if saved is None:
            model = transformers.AutoModel.from_pretrained(source, config=config, **build)
        else:
            model = transformers.AutoModel.from_config(config, **build)
    except (OSError, ValueError) as error:
        cause = str(error).strip().splitlines()[0]
        raise FlexaoError(
            f"cannot open this transformer, by hub name or folder: {cause}", source
        ) from None
    return model.float(), tokenizer


def _by_length(rows: list[list[int]]) -> Iterator[list[int]]:
    """The rows' indices, in groups that need little padding."""
    group: list[int] = []
    for index in sorted(range(len(rows)), key=lambda index: -len(rows[index])):
        widest = len(rows[group[0]]) if group else 0
        if widest > _PADDING_SLACK * len(rows[index]) and widest * len(group) >= _GROUP_PIECES:
            yield group
            group = []
        group.append(index)
    yield group


class WordTransformer(nn.Module):
    def __init__(self, settings: TransformerSettings, saved: Path | None) -> None:
        """With `saved`, only the architecture and tokenizer are read: the weights come later."""
        super().__init__()
        self.model, self._tokenizer = _open(settings, saved)
        self.width: int = self.model.config.hidden_size
        self._pooling, self._lock = settings.pooling, threading.Lock()
        self._pieces = lru_cache(maxsize=100_000)(self._split)
        if settings.freeze_embeddings:
            self.model.get_input_embeddings().requires_grad_(False)
        bare, marked = self._split("a"), self._tokenizer(" a")["input_ids"]
        at = next(i for i in range(len(marked)) if marked[i : i + len(bare)] == bare)
        self._opening, self._closing = marked[:at], marked[at + len(bare) :]
        # RoBERTa and its relatives spend two of their positions on padding.
        positions = getattr(self.model.config, "max_position_embeddings", settings.window + 2) - 2
        limit = min(settings.window, self._tokenizer.model_max_length, positions)
        self._window = limit - len(self._opening) - len(self._closing)

    def save_without_weights(self, folder: Path) -> None:
        self.model.config.save_pretrained(folder)
        self._tokenizer.save_pretrained(folder)

    def _split(self, word: str) -> list[int]:
        word = PLAIN_PUNCTUATION.get(word, word)
        # The space makes byte-level tokenizers treat it as the start of a word.
        with self._lock:
            pieces = self._tokenizer(f" {word[:200]}", add_special_tokens=False)["input_ids"]
        if len(pieces) > _MOST_PIECES:
            pieces = pieces[: _MOST_PIECES // 2] + pieces[-_MOST_PIECES // 2 :]
        return pieces or [self._tokenizer.unk_token_id or 0]

    def forward(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        rows, kept, word_sizes = [], [], list[int]()
        for sentence in sentences:
            words = [self._pieces(word) for word in sentence]
            word_sizes += map(len, words)
            pieces = [piece for word in words for piece in word]
            for window in windows(len(pieces), self._window):
                rows.append([*self._opening, *pieces[window.read], *self._closing])
                kept.append(window.keep)
        return self._pool(self._read(rows, kept), word_sizes)

    def _read(self, rows: list[list[int]], kept: list[slice]) -> Tensor:
        """The states of the kept pieces, in order."""
        device = next(self.model.parameters()).device
        states, firsts, total = [], [0] * len(rows), 0
        for group in _by_length(rows):
            members = [rows[index] for index in group]
            ids = torch.from_numpy(padded(members)).long().to(device)
            sizes = torch.from_numpy(sizes_of(members)).to(device)
            real = torch.arange(ids.shape[1], device=device) < sizes[:, None]
            ids = ids.masked_fill(~real, self._tokenizer.pad_token_id or 0)
            states.append(self.model(input_ids=ids, attention_mask=real.long())[0].flatten(0, 1))
            for index in group:
                firsts[index], total = total + len(self._opening), total + ids.shape[1]
        places = [
            place
            for first, keep in zip(firsts, kept, strict=True)
            for place in range(first + keep.start, first + keep.stop)
        ]
        return torch.cat(states).index_select(0, torch.tensor(places, device=device)).float()

    def _pool(self, pieces: Tensor, word_sizes: list[int]) -> Tensor:
        sizes = torch.tensor(word_sizes, device=pieces.device)
        if self._pooling != "mean":
            return pieces[sizes.cumsum(0) - (sizes if self._pooling == "first" else 1)]
        owners = torch.repeat_interleave(sizes, output_size=len(pieces))
        return (
            pieces.new_zeros(len(sizes), self.width).index_add(0, owners, pieces) / sizes[:, None]
        )
