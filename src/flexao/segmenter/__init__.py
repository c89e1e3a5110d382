"""Text into sentences, tokens and words."""

from flexao.segmenter.blocks import Block
from flexao.segmenter.segmenter import Segmenter

__all__ = ["Block", "Segmenter"]
