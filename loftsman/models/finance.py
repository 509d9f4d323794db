"""Capital and its yearly cost. Money is in any one currency."""

from loftsman.arrays import Numeric


def capital_recovery_factor(interest_rate: float, years: float) -> float:
    """The share of a price that, paid yearly, repays it with interest: i / (1 - (1 + i)^-n).

    >>> round(capital_recovery_factor(0.08, 20), 5), capital_recovery_factor(0, 10)
    (0.10185, 0.1)
    """
    if interest_rate <= 1e-9:  # the formula would lose its digits
        return 1 / years
    return interest_rate / (1 - (1 + interest_rate) ** -years)


def required_freight_rate(
    yearly_fixed_cost: Numeric, voyages_per_year: Numeric, voyage_cost: Numeric, cargo: Numeric
) -> Numeric:
    """The freight per tonne at which a ship just pays for her capital, running and voyages."""
    return (yearly_fixed_cost / voyages_per_year + voyage_cost) / cargo
