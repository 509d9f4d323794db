"""Every value that the fast ferry study takes as given."""

from loftsman.models.ship.seakeeping import PERIOD_RANGE
from loftsman.models.ship.seasickness import LONGEST_EXPOSURE
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, optional
from loftsman.studies.seakeeping import seakeeping_parameters

_BRIEF = [
    number("passengers", 600, "-", 100, 3_000, "Number of passengers"),
    number("cars", 150, "-", 0, 800, "Number of cars"),
    number("speed", 36, "kn", 20, 55, "Service speed, fully laden, with the sea margin"),
    number("freight", 0, "t", 0, 2_000, "Further payload on the vehicle decks, which needs no further area"),
    number("endurance", 300, "nmi", 10, 3_000, "Range at the service speed between bunkerings"),
    optional("max_length", "m", 10, 1000, "Greatest length overall", NO_LIMIT),
    optional("max_beam", "m", 1, 200, "Greatest beam", NO_LIMIT),
    optional("max_draught", "m", 0.3, 100, "Greatest draught", NO_LIMIT),
    number("max_spare_area", 0.3, "-", 0.01, 2, "Greatest share by which the decks may exceed the need"),
    number("min_form_fit", 8, "-", 0, 10, "Least grade, of 10, for likeness to built fast ferries"),
]
_COMFORT = [
    assumed("wave_height", 2, "m", 0.1, 8, "Significant height of the sea in which comfort is judged"),
    assumed("wave_period", 5.5, "s", *PERIOD_RANGE, "Zero-crossing period of the sea, Tz"),
    assumed("crossing_time", 2, "h", 0.1, LONGEST_EXPOSURE, "Time for which passengers are at sea"),
]
_DECKS = [
    assumed("passenger_area", 1.5, "m2", 0.5, 10, "Deck for a passenger, with aisles, bars and toilets"),
    assumed("car_area", 11, "m2", 7, 30, "Deck for a car"),
    assumed("usable_deck_share", 0.8, "-", 0.3, 1, "Usable area of a whole deck over the hull's plan"),
    assumed("deck_height", 2.7, "m", 2, 6, "Mean height from deck to deck"),
]
_MASSES = [
    assumed("structure_coefficient", 0.012, "-", 0.005, 0.035, "K of the structure, K E^1.36, in aluminium"),
    assumed("passenger_outfit", 0.11, "t/m2", 0, 0.5, "Outfit and systems, by passenger deck area"),
    assumed("vehicle_outfit", 0.04, "t/m2", 0, 0.5, "Ramps, insulation and systems, by vehicle deck area"),
    assumed("machinery_specific_mass", 10, "kg/kW", 1, 40, "Mass of diesels, gears, wet jets, auxiliaries"),
    assumed("mass_margin", 0.05, "-", 0, 0.5, "Margin on the lightship"),
    assumed("passenger_mass", 0.1, "t", 0.05, 0.3, "Mass of a passenger with luggage"),
    assumed("car_mass", 1.5, "t", 0.5, 5, "Mass of a car"),
    assumed("stores_mass", 0.02, "t", 0, 0.5, "Crew, water and stores, for each passenger"),
    assumed("fuel_reserve", 0.2, "-", 0, 1, "Fuel carried beyond the range"),
]
_POWER = [
    assumed(
        "propulsive_efficiency",
        None,
        "-",
        0.3,
        0.85,
        "Effective power over that delivered to the propulsors",
        if_none="that of waterjets: 0.64 at 30 kn, rising to 0.70 at 40 kn",
    ),
    assumed("transmission_efficiency", 0.97, "-", 0.8, 1, "Efficiency of gears and shafts"),
    assumed("appendage_drag", 0.03, "-", 0, 0.5, "Drag of fins and other appendages over the bare hull's"),
    assumed("holtrop_factor", 1, "-", 0.5, 1.5, "Resistance over Holtrop's, as from your model tests"),
    assumed("sea_margin", 0.1, "-", 0, 1, "Power added for weather and fouling"),
    assumed("engine_load", 0.9, "-", 0.4, 1, "Share of the installed power used in service"),
    assumed("main_sfc", 210, "g/kWh", 150, 400, "Fuel burnt in service, with the generators' share"),
]
_STABILITY = [
    assumed("max_freeboard_share", 0.04, "-", 0.005, 0.15, "Greatest freeboard over the length"),
    assumed("min_freeboard_share", 0.03, "-", 0.005, 0.1, "Least freeboard of the main deck over the length"),
    assumed(
        "structure_height", 0.42, "-", 0.2, 0.8, "The structure's centre of gravity over her whole height"
    ),
    assumed("free_surface_correction", 0.1, "m", 0, 3, "Loss of GM to slack tanks"),
    assumed(
        "opening_height", 3, "m", 0, 15, "Height above the main deck of the opening that floods her first"
    ),
    assumed("opening_offset", 0.4, "-", 0, 0.5, "The opening's distance from the centreline, over the beam"),
    assumed("crowd_offset", 0.4, "-", 0, 0.5, "Centre of the passengers crowded to one side, over the beam"),
]

PARAMETERS = grouped(
    {
        "Brief": _BRIEF,
        "Comfort": _COMFORT,
        "Decks": _DECKS,
        "Masses": _MASSES,
        "Power": _POWER,
        "Stability": _STABILITY,
        "Seakeeping": seakeeping_parameters(roll_damping=0.2, bridge_position=0.7),
    }
)
