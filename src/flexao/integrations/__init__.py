"""Glue to other tools: `datasets`, Ray Data, spaCy, and the download of Bosque."""
