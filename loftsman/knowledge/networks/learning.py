"""Learning a grader, and measuring it on examples that it was not taught."""

from collections.abc import Mapping, Sequence

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.networks.graded import read_examples
from loftsman.knowledge.networks.learned import Errors, LearnedGrader, settle, whole_grades
from loftsman.knowledge.networks.network import Direction
from loftsman.knowledge.networks.training import Training
from loftsman.knowledge.networks.trends import reversals
from loftsman.knowledge.phrases import listed
from loftsman.tables import Table

_FEWEST_CASES_KEPT_APART = 20


def learn_grader(
    table: Table,
    target: str,
    *,
    inputs: Sequence[str] = (),
    rising: Sequence[str] = (),
    falling: Sequence[str] = (),
    seed: int = 1,
) -> LearnedGrader:
    """A monotone network that predicts the column `target` from `inputs`, or from every other fit column."""
    if seed < 0:
        raise InputError(f"The seed is {seed}. Give a whole number, 0 or more.")
    examples = read_examples(table, target, inputs, rising, falling)
    targets, coded, choices = examples.targets, dict(examples.columns), {}
    for name, column in examples.columns.items():
        if column.dtype == object:
            values, coded[name] = np.unique(column, return_inverse=True)
            choices[name] = tuple(values)
    additive, interacting, linear, constant = _cross_validate(coded, targets, choices, examples.stated, seed)
    # Interactions must win by a standard error, or the luckier of two equals would flatter the error.
    gain = additive - interacting
    interacts = bool(gain.mean() > gain.std() / np.sqrt(len(gain)))
    training = Training(coded, targets, choices, examples.stated, seed)
    network = training.fit(interacts)
    curves = {
        name: curve.model_copy(update={"unit": examples.labels[name].unit})
        for name, curve in network.numbers.items()
    }
    return LearnedGrader(
        target=target,
        grades=tuple(whole_grades(targets)),
        errors=Errors(
            network=_mean(interacting if interacts else additive),
            linear=_mean(linear),
            constant=_mean(constant),
            taught=float(np.abs(network.score(coded) - targets).mean()),
        ),
        notes=(*_direction_notes(training, coded), *examples.notes),
        headers={name: label.header for name, label in examples.labels.items() if label.header != name},
        network=network.model_copy(update={"numbers": curves}),
        examples={name: tuple(c.tolist()) for name, c in {**examples.columns, target: targets}.items()},
    )


def _direction_notes(training: Training, coded: Mapping[str, Array]) -> list[str]:
    stated, choices = training.stated, training.choices
    notes = [
        f"{name} is held {stated[name]} as stated, but the examples clearly say otherwise."
        for name in training.contradicted
        if name in stated
    ]
    turning = reversals(coded, choices, _plain(coded, choices), training.targets)
    notes += [
        f"{name} is not monotone: its direction turns with {other}, which the network cannot follow. "
        f"Learn a grader for each part of the examples, split by {other}."
        for name, other in turning.items()
    ]
    settled = {*stated, *turning}
    if doubtful := [
        name for name, trend in training.trends.items() if trend.doubtful and name not in settled
    ]:
        notes.append(
            f"The examples leave the direction of {listed(doubtful)} in doubt. State it with --rising or "
            "--falling, or leave out what does not matter."
        )
    return notes


def _plain(coded: Mapping[str, Array], choices: Mapping[str, tuple[str, ...]]) -> Array:
    """Standardised columns for a linear model: the numbers, then an indicator for each choice."""
    numbers = [column for name, column in coded.items() if name not in choices]
    plain = np.column_stack([*numbers, *(np.eye(len(choices[name]))[coded[name]] for name in choices)])
    return (plain - plain.mean(axis=0)) / plain.std(axis=0)


def _mean(errors: Array) -> float:
    return float(f"{errors.mean():.4g}")


def _cross_validate(
    coded: Mapping[str, Array],
    targets: Array,
    choices: Mapping[str, tuple[str, ...]],
    stated: Mapping[str, Direction],
    seed: int,
) -> Array:
    """Each example's error when held out, by the additive and interacting networks, a line and a constant.
    Directions and priors are found afresh in every fold.
    """
    folds, grades = _folds(coded, seed), whole_grades(targets)
    plain = _plain(coded, choices)
    errors = np.empty((4, len(targets)))
    for fold in np.unique(folds):
        held, known = folds == fold, targets[folds != fold]
        training = Training(
            {name: column[~held] for name, column in coded.items()}, known, choices, stated, seed
        )
        unseen = {name: column[held] for name, column in coded.items()}
        centre = plain[~held].mean(axis=0)
        slopes = np.linalg.lstsq(plain[~held] - centre, known - known.mean(), rcond=1e-9)[0]
        scores = [
            *(training.fit(interacting).score(unseen) for interacting in (False, True)),
            known.mean() + (plain[held] - centre) @ slopes,
            np.full(held.sum(), np.median(known)),
        ]
        errors[:, held] = np.abs(settle(np.array(scores), grades, known.min(), known.max()) - targets[held])
    return errors


def _folds(coded: Mapping[str, Array], seed: int) -> Array:
    """Equal designs share a fold, so that the error is that on new ones, unless there are only a few."""
    cases = np.unique(np.column_stack(list(coded.values())), axis=0, return_inverse=True)[1].ravel()
    if cases.max() + 1 < _FEWEST_CASES_KEPT_APART:
        cases = np.arange(len(cases))
    return np.random.default_rng(seed).permutation(cases.max() + 1)[cases] % (10 if len(cases) < 100 else 5)
