import pytest

from flexao.systems.protocol import Question, TrainingRun
from flexao.words import Features, Reading, Sentence


class Toy:
    """A language small enough to work out on paper, and its own lexicon.

    A word is written `form/UPOS`, `form/UPOS/FEATS` or `form/UPOS/FEATS/lemma`.
    """

    def __init__(self, sentences, also=""):
        self._entries = {}
        self.sentences = [self.sentence(text) for text in sentences]
        self.sentence(also)

    def sentence(self, text):
        sentence = Sentence([])
        for word in text.split():
            form, upos, feats, lemma = (word + "//").split("/")[:4]
            reading = Reading(lemma or form, upos, Features(feats))
            self._entries.setdefault(form, {})[reading] = None
            sentence.forms.append(form)
            sentence.readings.append(reading)
        return sentence

    def readings(self, form):
        return tuple(self._entries[form])

    def narrowed(self, sentence, forms):
        return {}

    def zipf(self, reading):
        return 0.0

    def train(self, system, settings, seed=0, dev=()):
        run = TrainingRun(self.sentences, [self.sentence(text) for text in dev], self, seed)
        trained = system.train(run, settings)
        trained.ask = lambda text: trained.choose([Question(text.split())])[0]
        return trained


@pytest.fixture
def toy():
    return Toy
