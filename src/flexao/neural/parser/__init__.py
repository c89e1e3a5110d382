"""The dependency parser: one more head on the frozen shared encoder.

settings.py   its config
inputs.py     what it is told about a word, beside the encoder's state
model.py      the network, in torch
decode.py     from scores to the best tree
stored.py     its file
runtime.py    running it, without torch
training.py   from trees to a trained network
export.py     from that network to the int8 one that is stored
"""
