"""Other corpora's labels as sets of our readings, and corrections by rule.

See docs/reference/mappings.md.
"""

from flexao.training.mapping.mapping import Mapping, load_mapping

__all__ = ["Mapping", "load_mapping"]
