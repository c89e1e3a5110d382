"""New labelled sentences, made from a treebank's own, that teach what news does not."""

from flexao.augment.mix import augment

__all__ = ["augment"]
