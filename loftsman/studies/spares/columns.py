"""The columns of a parts list, and the headers under which people keep them."""

from dataclasses import replace

from loftsman.tables import Column


def optional(column: Column, required: bool = False) -> Column:
    """With cells that may be blank."""
    return replace(column, required=required, allow_blank=True)


def zero_if_blank(column: Column) -> Column:
    return replace(optional(column), blank_is_zero=True)


MOST_RATE, MOST_DAYS, MOST_FITTED = 100_000, 36_500, 100_000

# The first of these in a list names the item. Numbers come before descriptions, which may repeat.
NAMES = (
    "item", "part", "spare part", "component", "part number", "part no", "item number", "item no", "itemnum",
    "material number", "stock code", "part name", "material", "material description", "description",
)  # fmt: skip
RATE = Column("failures_per_year", unit="1/year", synonyms=("failure rate", "annual failure rate"))
SHAPE = Column("shape", unit="-", synonyms=("weibull shape",), required=False, allow_blank=True)
_PER = [
    f"{count} per {machine}" for count in ("units", "quantity", "qty") for machine in ("machine", "crane")
]
PER_MACHINE = Column("per_machine", "integer", "-", (*_PER, "per crane", "qpa"))
TURNAROUND = Column("turnaround_days", unit="day", synonyms=("turnaround", "turnaround time", "lead time"))
MODEL = Column("model", "text", synonyms=("machine model",))
_ON_HAND = (
    "in stock",
    "stock on hand",
    "qty on hand",
    "on hand qty",
    "quantity on hand",
    "current stock",
    "soh",
    "curbal",
)
OTHERS = (
    Column("price", synonyms=("unit price", "unit cost", "cost")),
    Column("currency", "text", required=False, allow_blank=True),
    zero_if_blank(Column("on_hand", "integer", "-", _ON_HAND)),
    Column("kind", "choice", choices=("repairable", "consumable"), required=False),
    zero_if_blank(Column("review_days", unit="day", synonyms=("review period",))),
)
