"""What the propulsion model returns."""

from loftsman.studies.declaring import as_outputs

_HEADLINE = [
    ("hourly_fuel", "kg/h", "Fuel of all main engines in service"),
    ("total_cost", "USD", "Purchase plus fuel"),
    ("purchase_cost", "USD", "Engines and shaft lines"),
    ("installed_power", "kW", "Ratings of all engines"),
    ("rated_rpm", "rpm", "Speed of the rating, on the layout curve"),
    ("service_power", "kW", "Brake power of all engines at the service speed, with the sea margin"),
    ("service_load", "-", "Service power over installed power"),
    ("service_sfc", "g/kWh", "Consumption in service"),
    ("propeller_rpm", "rpm", "Propeller speed in calm water at the service speed"),
    ("propulsive_efficiency", "-", "Effective power of the curve over delivered power, before power_factor"),
]
_DETAIL = [
    ("fuel_cost", "USD", "Fuel over the life, at its present value"),
    ("daily_fuel", "t/day", "Fuel of all main engines in a day under way"),
    ("engine_mass", "t", "Mass of all engines"),
    ("resistance", "kN", "Calm-water resistance from the curve, without the drag of two shafts"),
    ("thrust", "kN", "Thrust of each propeller in calm water"),
    ("calm_power", "kW", "Brake power of all engines in calm water"),
    ("advance_ratio", "-", "Speed of advance over revolutions times diameter"),
    ("propeller_efficiency", "-", "Open-water efficiency"),
    ("hull_efficiency", "-", "One less the thrust deduction, over one less the wake fraction"),
    ("service_rpm", "rpm", "Engine speed in service, on the layout curve"),
    ("tip_speed", "m/s", "Speed of the blade tips at the rating"),
    ("rated_sfc", "g/kWh", "Test-bed consumption at the rating"),
    ("diameter_draught_ratio", "-", "Diameter over draught"),
    ("allowed_diameter_ratio", "-", "Greatest diameter over draught for this number of shafts"),
    ("cavitation_area_ratio", "-", "Least blade area ratio against cavitation, with the sea margin"),
    ("narrowest_area_ratio", "-", "Least blade area ratio tested with this number of blades"),
    ("widest_area_ratio", "-", "Greatest blade area ratio tested with this number of blades"),
    ("greatest_rating", "kW", "Top of the layout field at the rated speed"),
    ("least_rating", "kW", "Bottom of the layout field at the rated speed"),
    ("engine_max_rpm", "rpm", "Greatest speed of the layout field"),
    ("engine_min_rpm", "rpm", "Least speed of the layout field"),
]
OUTPUTS = [
    *as_outputs(_HEADLINE, headline=True),
    *as_outputs(_DETAIL),
]
