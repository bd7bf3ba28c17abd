"""The samples, and the generators that made them."""

from pathlib import Path

import pytest
from wards import solve

from rostertui.jobs.ward import Ward
from rostertui.starting.generators import Recipe, generate
from rostertui.starting.kinds import KINDS, shipped


@pytest.mark.parametrize("kind", KINDS)
def test_sample_gives_a_front(kind):
    sample = Ward.load(shipped("samples", kind))
    rosters = solve(sample, 0.5).rosters
    assert len(sample.names) in (3, 4)
    assert len(rosters) > 1
    assert all(each.verdict.valid for each in rosters)
    # A region's optional holidays are always pointed out.
    assert all("leaves out Carnival" in note.message for note in sample.workbook.notes)


@pytest.mark.parametrize("kind", KINDS)
def test_generators_are_seeded_and_made_the_samples(kind):
    made = Ward(generate(kind, Recipe(seed=1)), Path(kind)).problem
    assert made == Ward.load(shipped("samples", kind)).problem
    assert made != Ward(generate(kind, Recipe(seed=2)), Path(kind)).problem
    other = Ward(generate(kind, Recipe(people=30, days=45, areas=2)), Path(kind)).problem
    assert (len(other.people), other.calendar.length) == (30, 45)
