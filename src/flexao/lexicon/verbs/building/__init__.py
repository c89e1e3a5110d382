"""Rebuilding the inventory: `flexao build verbs`."""

from flexao.lexicon.verbs.building.lists import build_inventory

__all__ = ["build_inventory"]
