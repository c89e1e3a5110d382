"""Any Hugging Face encoder, as a source of one vector for each word."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import torch
import transformers
from torch import Tensor, nn

from flexao.errors import FlexaoError
from flexao.neural.network_settings import TransformerSettings
from flexao.neural.ragged import padded, sizes_of
from flexao.neural.subwords import Framing, Rows, Subwords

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
        if settings.layers is not None and settings.layers < config.num_hidden_layers:
            config.num_hidden_layers = settings.layers
            transformers.utils.logging.set_verbosity_error()  # It would list the weights left out.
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
    # Fused Adam pairs weights with their moments by place in memory, and saved moments come back
    # contiguous. A pytorch_model.bin may hold transposed weights.
    for weights in model.parameters():
        weights.data = weights.data.contiguous()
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
        self.model, self.tokenizer = _open(settings, saved)
        self.width: int = self.model.config.hidden_size
        self._pooling, self._lock = settings.pooling, threading.Lock()
        if settings.freeze_embeddings:
            self.model.get_input_embeddings().requires_grad_(False)
        self.subwords = Subwords(self._tokenize, self._framing(settings))
        self.mixes_precision = self._runs_in_16_bits()

    def _tokenize(self, text: str) -> list[int]:
        with self._lock:
            return self.tokenizer(text, add_special_tokens=False)["input_ids"]

    def _framing(self, settings: TransformerSettings) -> Framing:
        window = settings.window
        bare, marked = self._tokenize(" a"), self.tokenizer(" a")["input_ids"]
        at = next(i for i in range(len(marked)) if marked[i : i + len(bare)] == bare)
        opening, closing = marked[:at], marked[at + len(bare) :]
        # RoBERTa and its relatives spend two of their positions on padding.
        positions = getattr(self.model.config, "max_position_embeddings", window + 2) - 2
        room = min(window, self.tokenizer.model_max_length, positions) - len(opening + closing)
        space = self.tokenizer.get_vocab().get("▁") if settings.attach_punctuation else None
        return Framing(opening, closing, self.tokenizer.unk_token_id or 0, room, space)

    def _runs_in_16_bits(self) -> bool:
        """DeBERTa v1 masks 16-bit scores with a 32-bit minimum, which torch refuses."""
        ids = torch.tensor(self.subwords.rows([["a"]]).ids)
        try:
            with torch.no_grad(), torch.random.fork_rng([]), torch.autocast("cpu", torch.bfloat16):
                self.model(input_ids=ids, attention_mask=torch.ones_like(ids))
        except RuntimeError as error:
            return "overflow" not in str(error)
        return True

    def save_without_weights(self, folder: Path) -> None:
        self.model.config.save_pretrained(folder)
        self.tokenizer.save_pretrained(folder)

    def forward(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """(words, width)"""
        rows, device = self.subwords.rows(sentences), next(self.model.parameters()).device
        with nullcontext() if self.mixes_precision else torch.autocast(device.type, enabled=False):
            pieces = self._read(rows, device)
        return self._pool(pieces, torch.from_numpy(rows.word_sizes).to(device))

    def _read(self, rows: Rows, device: torch.device) -> Tensor:
        """The states of the kept pieces, in order."""
        states, firsts, total = [], [0] * len(rows.ids), 0
        for group in _by_length(rows.ids):
            members = [rows.ids[index] for index in group]
            ids = torch.from_numpy(padded(members)).long().to(device)
            sizes = torch.from_numpy(sizes_of(members)).to(device)
            real = torch.arange(ids.shape[1], device=device) < sizes[:, None]
            ids = ids.masked_fill(~real, self.tokenizer.pad_token_id or 0)
            states.append(self.model(input_ids=ids, attention_mask=real.long())[0].flatten(0, 1))
            for index in group:
                firsts[index], total = total, total + ids.shape[1]
        places = [
            place
            for first, keep in zip(firsts, rows.kept, strict=True)
            for place in range(first + keep.start, first + keep.stop)
        ]
        return torch.cat(states).index_select(0, torch.tensor(places, device=device)).float()

    def _pool(self, pieces: Tensor, sizes: Tensor) -> Tensor:
        if self._pooling != "mean":
            return pieces[sizes.cumsum(0) - (sizes if self._pooling == "first" else 1)]
        owners = torch.repeat_interleave(sizes, output_size=len(pieces))
        return (
            pieces.new_zeros(len(sizes), self.width).index_add(0, owners, pieces) / sizes[:, None]
        )
