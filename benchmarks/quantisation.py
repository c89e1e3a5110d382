"""An int8 checkpoint without a transformer, beside the float weights in its DIR.work.

python benchmarks/quantisation.py DIR GOLD.conllu
"""

import sys
from pathlib import Path

import flexao
from flexao.evaluation.scores import score
from flexao.formats.corpus import read_corpus
from flexao.neural.model.tagger import Network
from flexao.neural.runtime.torch import TorchBackend
from flexao.neural.system import NeuralSystem
from flexao.neural.training.state import float_weights


def main(folder: str, gold_file: str) -> None:
    int8, gold = flexao.load(folder), read_corpus(gold_file)
    pack = int8.system.pack
    network = Network(pack.settings, pack.vocabulary)
    network.load_state_dict(float_weights(Path(folder)))
    exact = flexao.Tagger(NeuralSystem(pack, TorchBackend(network), int8.lexicon), int8.lexicon)
    tagged = [list(tagger.tag_sentences(gold)) for tagger in (exact, int8)]
    before, after = (score(gold, sentences) for sentences in tagged)
    for name, value in before.items():
        print(f"{name:12} float {value:6.2f}  int8 {after[name]:6.2f}  {after[name] - value:+.2f}")
    readings = ([reading for s in sentences for reading in s.readings] for sentences in tagged)
    changed = [ours != theirs for ours, theirs in zip(*readings, strict=True)]
    print(f"{sum(changed)} of {len(changed):,} words change their reading")


if __name__ == "__main__":
    main(*sys.argv[1:])
