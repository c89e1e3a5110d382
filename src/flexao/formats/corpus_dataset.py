"""Gold corpora through `datasets`."""

from flexao.formats.corpus import read_corpus

load_corpus = read_corpus
