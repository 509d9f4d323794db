"""A form is made from each study's declaration, so all of it must be fit to show."""

import re

import pytest

import loftsman

# Such a meaning leans on its name, or on the one listed before it.
FRAGMENT = re.compile(r"(Of|In|On|At|To|That|Its|Their|The same|Likewise)\b")
FEW = 8


@pytest.mark.parametrize("name", loftsman.list_studies())
def test_every_quantity_and_rule_has_a_meaning_that_stands_alone(name):
    study = loftsman.load_study(name)
    declared = [*study.parameters, *study.variables, *study.outputs, *study.rules]
    assert [one.name for one in declared if not one.meaning or FRAGMENT.match(one.meaning)] == []
    assert len(study.parameters) <= FEW or all(parameter.group for parameter in study.parameters)


@pytest.mark.parametrize(
    ("name", "target"), [("redundancy", "required_reliability"), ("spare-stock", "required_availability")]
)
def test_a_target_may_be_given_in_per_cent(name, target):
    assert loftsman.load_study(name, {target: "95%"}).parameter_values[target] == pytest.approx(0.95)
