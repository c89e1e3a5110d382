"""The classifiers applied to a sentence, one task after another."""

from collections.abc import Sequence

from flexao.baselines.draft import Draft
from flexao.baselines.hmm import Hmm
from flexao.baselines.labels import grouped, supported
from flexao.baselines.maxent.classifier import Classifier
from flexao.baselines.maxent.context import Context
from flexao.baselines.maxent.tasks import Task
from flexao.systems.protocol import Question
from flexao.words import Reading


def first_guess(hmm: Hmm, question: Question) -> tuple[Draft, list[Reading]]:
    """A draft with its categories decided, and whole readings for the features to look at."""
    draft = hmm.start(question)
    hmm.categorise(draft)
    return draft, hmm.finish(hmm.start(Question.among(draft.forms, draft.remaining))).readings


class Cascade:
    def __init__(self, tasks: Sequence[Task], models: dict[str, Classifier], hmm: Hmm) -> None:
        self._tasks, self._models, self._hmm = tasks, models, hmm

    def classify(self, draft: Draft, guesses: Sequence[Reading]) -> list[Reading]:
        """Run each task over the sentence; return the guesses as its decisions have mended them."""
        context = Context(draft.forms, list(guesses))
        for task in self._tasks:
            for index, readings in enumerate(draft.remaining):
                if len(readings) > 1 and (name := task.model(context, index)) in self._models:
                    self._decide(task, self._models[name], draft, context, index)
        return context.readings

    def _decide(
        self, task: Task, model: Classifier, draft: Draft, context: Context, index: int
    ) -> None:
        readings = draft.remaining[index]
        groups = grouped(readings, task.label)
        if len(groups) == 1:
            return
        admissible = grouped(supported(readings), task.label)
        probabilities = model.probabilities(task.features(context, index), admissible)
        if probabilities:
            draft.pick(
                index, groups, probabilities, max(probabilities, key=probabilities.__getitem__)
            )
            if context.readings[index] not in draft.remaining[index]:
                context.readings[index] = self._hmm.likeliest(draft, index)
