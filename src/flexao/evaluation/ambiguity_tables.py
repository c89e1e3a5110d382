"""Moved to `ambiguity`."""

from flexao.evaluation.ambiguity import profile_tables

__all__ = ["profile_tables"]
