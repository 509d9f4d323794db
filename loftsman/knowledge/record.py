"""The base of all that a portrait stores."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Plain data. A validator's ValueError reaches the user with the file and the line."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def means_by_name(tables: Sequence[Mapping[str, float]]) -> dict[str, float]:
    """A team's table: for each name, the mean among the members who state it."""
    names = dict.fromkeys(name for table in tables for name in table)
    return {name: fmean(table[name] for table in tables if name in table) for name in names}
