"""The neural tagger: a shared encoder feeds factorised heads, masked by the lexicon.

features.py   what the encoder is told about a word
heads.py      the heads, each scoring one part of a reading
mask.py       the readings that compete for a word, and their scores
model/        the network, in torch
decode/       from scores to choices and probabilities
runtime/      running and storing a trained network
training/     from corpora to a trained network
parser/       one more head on the encoder, for dependency trees
"""

import os

# Official builds of onnxruntime report to their maker, and read this once, as they are imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
