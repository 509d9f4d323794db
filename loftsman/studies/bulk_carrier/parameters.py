"""Every value that the bulk carrier study takes as given."""

from loftsman.models.ship.weights import STEEL_COEFFICIENT
from loftsman.optim.quantities import Parameter
from loftsman.rules.ship.load_line import FREEBOARD_TYPES
from loftsman.rules.ship.marpol import CII_REDUCTIONS, EEDI_REDUCTIONS
from loftsman.rules.ship.waterways import WATERWAYS
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional
from loftsman.studies.seakeeping import seakeeping_parameters

DEADWEIGHT_RANGE = (10_000, 400_000)
# The first option of each is the plain ship's.
CHOICES = {
    "fuel": ("oil", "lng", "methanol"),
    "gear": ("gearless", "cranes"),
    "side": ("single", "double"),
    "energy_saving": ("none", "duct", "duct_and_air"),
}


def _parent(name: str, unit: str, least: float, most: float, meaning: str) -> Parameter:
    return optional(f"parent_{name}", unit, least, most, meaning)


_BRIEF = [
    number("required_deadweight", 82_000, "t", *DEADWEIGHT_RANGE, "Deadweight at the summer draught"),
    number("max_length", 229, "m", 10, 1000, "Greatest length overall", NO_LIMIT),
    number("max_beam", 32.26, "m", 1, 200, "Greatest beam", NO_LIMIT),
    number("max_draught", 14.45, "m", 1, 100, "Greatest summer draught", NO_LIMIT),
    number("min_speed", 13, "kn", 8, 20, "Least service speed, at the summer draught with the sea margin"),
    number("max_speed", 15.5, "kn", 8, 20, "Greatest service speed"),
    Parameter("waterways", (), meaning="Limits to keep, fully laden", choices=tuple(WATERWAYS), several=True),
    optional(
        "stowage_factor",
        "m3/t",
        0.2,
        3,
        "Volume of a tonne of the cargo that must fill the deadweight",
        if_none="usual for the size: 1.32 up to 50,000 t, falling to 1.12 at 180,000 t",
    ),
    assumed("endurance", 15_000, "nmi", 0, 40_000, "Range that the fuel tanks are sized for"),
]
_STATUTORY = [
    one_of("eedi_phase", 3, EEDI_REDUCTIONS, "Phase of the required EEDI"),
    one_of("minimum_power_level", 1, (1, 2), "Assessment of the least propulsion power"),
    number("level_1_power_share", 1, "-", 0, 2, "Share of the level 1 line to install at level 1"),
    assumed("level_2_power_share", 0.8, "-", 0, 1, "Share of the level 1 line that passes level 2"),
    one_of("freeboard_type", "B-60", FREEBOARD_TYPES, "Freeboard assigned"),
    one_of("cii_year", 2027, CII_REDUCTIONS, "Year of the carbon intensity rating"),
]
_HULL = [
    assumed("overall_length_ratio", 1.016, "-", 1, 1.15, "Length overall over length between perpendiculars"),
    number(
        "steel_coefficient",
        STEEL_COEFFICIENT,
        "-",
        0.02,
        0.045,
        "Watson's K, at the low end for higher-tensile steel",
    ),
    assumed("hold_share", 0.75, "-", 0.3, 0.9, "Grain volume of the holds over the hull's volume"),
    assumed("forecastle_length", 0.08, "-", 0, 0.3, "Length of the forecastle over the ship's"),
    assumed("forecastle_height", 3, "m", 0, 6, "Height of the forecastle"),
    assumed("transom_waterplane", 0.02, "-", 0, 0.05, "Waterplane coefficient that a transom stern adds"),
]
_STABILITY = [
    one_of(
        "stability",
        "full",
        ("full", "initial"),
        "full floats every hull; initial estimates the laden GM alone, for very large searches",
    ),
    assumed("free_surface_correction", 0.1, "m", 0, 3, "Loss of GM to slack tanks, fully laden"),
    assumed("ballast_free_surface", 0.3, "m", 0, 5, "Further loss in ballast, to slack ballast tanks"),
    assumed("ballast_share", 0.19, "-", 0, 0.5, "Ballast water on the ballast leg over the hull's volume"),
    assumed("ballast_trim_share", 0.014, "-", 0, 0.03, "Trim by the stern in ballast, over the length"),
    assumed("opening_height", 5.5, "m", 0, 30, "Height above the deck of the opening that floods her first"),
    assumed("opening_offset", 0.2, "-", 0, 0.5, "The opening's distance from the centreline, over the beam"),
]
_POWER = [
    one_of(
        "power_method",
        "holtrop",
        ("holtrop", "quick"),
        "Holtrop and Mennen with a B-series propeller, or the quick admiralty formula",
    ),
    assumed("holtrop_factor", 0.85, "-", 0.5, 1.5, "Power of a modern hull over Holtrop's prediction"),
    assumed("bulb_area_share", 0.08, "-", 0, 0.2, "Section of the bulbous bow over beam times draught"),
    assumed("wake_cap", 0.4, "-", 0.2, 0.6, "Greatest wake fraction credited"),
    assumed("sea_margin", 0.15, "-", 0, 1, "Power added for weather and fouling"),
    assumed("engine_load", 0.9, "-", 0.4, 1, "Greatest share of the installed power used in service"),
    assumed("main_sfc", 165, "g/kWh", 120, 260, "Diesel burnt by the main engine on the test bed"),
    assumed("auxiliary_sfc", 210, "g/kWh", 120, 300, "Diesel burnt by the generators on the test bed"),
    assumed("service_sfc_factor", 1.05, "-", 1, 1.5, "Fuel burnt in service over that on the test bed"),
]
_FUELS = [
    assumed("oil_price", 580, "USD/t", 0, 10_000, "Price of low-sulphur fuel oil, also the pilot fuel"),
    assumed("lng_price", 680, "USD/t", 0, 10_000, "Price of LNG"),
    assumed("methanol_price", 380, "USD/t", 0, 10_000, "Price of fossil methanol"),
    assumed("carbon_price", 0, "USD/t", 0, 10_000, "Charge on each tonne of CO2 from the funnel"),
    assumed("lng_pilot_share", 0.02, "-", 0, 1, "Share of an LNG ship's energy that comes from oil"),
    assumed("lng_engine_price", 300, "USD/kW", 0, 10_000, "Extra price of gas engines and their supply"),
    assumed("lng_tank_price", 1_700, "USD/m3", 0, 50_000, "Price of LNG tanks"),
    assumed("lng_tank_mass", 0.18, "t/m3", 0, 1, "Mass of LNG tanks with their seats and plant"),
    assumed("lng_hold_loss", 0.2, "-", 0, 4, "Hold volume lost over the volume of LNG tanks, on deck aft"),
    assumed("methanol_pilot_share", 0.05, "-", 0, 1, "Share of a methanol ship's energy that comes from oil"),
    assumed("methanol_engine_price", 250, "USD/kW", 0, 10_000, "Extra price of methanol engines and supply"),
    assumed("methanol_tank_price", 500, "USD/m3", 0, 50_000, "Price of coated tanks and their cofferdams"),
    assumed("methanol_tank_mass", 0.06, "t/m3", 0, 1, "Mass of methanol cofferdams and plant"),
    assumed("methanol_hold_loss", 0.6, "-", 0, 4, "Hold volume lost over the volume of methanol tanks"),
]
_GEAR_SIDE_AND_DEVICES = [
    assumed("crane_spacing", 47, "m", 15, 300, "Length of ship for each crane"),
    assumed("crane_mass", 70, "t", 0, 500, "Mass of a crane with its pedestal and grab"),
    assumed("crane_price", 550_000, "USD", 0, 1e8, "Price of a crane"),
    assumed("crane_height", 14, "m", 0, 40, "Height of a crane's centre of gravity above the deck"),
    assumed("crane_upkeep", 25_000, "USD/year", 0, 1e7, "Upkeep and fuel of a crane"),
    assumed(
        "ungeared_port_share",
        None,
        "-",
        0,
        1,
        "Share of port calls with no cranes ashore",
        if_none="usual for the size: 0.5 up to 40,000 t, falling to 0 at 90,000 t",
    ),
    assumed("crane_hire", 4, "USD/t", 0, 100, "Hire of floating cranes for a gearless ship"),
    assumed("double_side_steel", 0.04, "-", 0, 0.5, "Steel added by a double side"),
    assumed("double_side_hold_loss", 0.025, "-", 0, 0.5, "Hold volume lost to a double side"),
    assumed("double_side_discharge_gain", 0.1, "-", 0, 2, "Discharge rate gained by smooth hold sides"),
    assumed("duct_saving", 0.05, "-", 0, 0.3, "Power saved by a pre-swirl duct and rudder bulb"),
    assumed("duct_price", 45, "USD/kW", 0, 10_000, "Price of duct and bulb, by installed power"),
    assumed("duct_mass", 0.003, "t/kW", 0, 0.1, "Mass of duct and bulb, by installed power"),
    assumed("air_saving", 0.04, "-", 0, 0.3, "Power saved by air lubrication, net of its compressors"),
    assumed("air_price", 250, "USD/m2", 0, 10_000, "Price of air lubrication, by length times beam"),
    assumed("air_mass", 0.008, "t/m2", 0, 0.1, "Mass of air lubrication, by length times beam"),
]
_PRICE = [
    assumed("steel_price", 1_550, "USD/t", 0, 50_000, "Price of hull steel, built"),
    assumed("outfit_price", 6_500, "USD/t", 0, 100_000, "Price of outfit, installed"),
    assumed("machinery_price", 700, "USD/kW", 0, 10_000, "Price of machinery, by installed power"),
    assumed("fixed_price", 3_000_000, "USD", 0, 1e9, "Design, class, trials and delivery"),
    assumed("interest_rate", 0.08, "-", 0, 0.5, "Return required on the price"),
    assumed("life", 20, "year", 1, 60, "Time in which the price is recovered"),
    assumed("running_cost", 6_200, "USD/day", 0, 1e6, "Crew, upkeep and insurance of an 82,000 t ship"),
    assumed("running_cost_exponent", 0.2, "-", 0, 1, "Power of the deadweight by which running_cost grows"),
]
_BY_SIZE = "usual for the size: {:,} t/day at 82,000 t, growing as deadweight^0.8"
LOADING_RATE, DISCHARGE_RATE = 25_000, 16_000
_VOYAGE = [
    assumed("laden_distance", 5_500, "nmi", 10, 25_000, "Length of the laden leg"),
    assumed("ballast_distance", 4_500, "nmi", 0, 25_000, "Length of the ballast leg"),
    assumed("ballast_power_share", 0.8, "-", 0.3, 1.2, "Power in ballast over that laden, at one speed"),
    assumed("fuel_reserve", 0.15, "-", 0, 1, "Fuel carried beyond the round voyage's need"),
    assumed("loading_rate", None, "t/day", 100, 1e6, "Loading rate", if_none=_BY_SIZE.format(LOADING_RATE)),
    assumed(
        "discharge_rate", None, "t/day", 100, 1e6, "Discharge rate", if_none=_BY_SIZE.format(DISCHARGE_RATE)
    ),
    assumed("waiting_days", 4, "day", 0, 100, "Waiting and manoeuvring in a round voyage"),
    assumed("port_dues", 1.6, "USD", 0, 100, "Dues for a call, for each unit of gross tonnage"),
    assumed("operating_days", 355, "day", 1, 366, "Days on hire in a year"),
]
_TRADE = [
    one_of("main_cargo", "mixed", ("mixed", "grain", "coal", "ore"), "What she mostly carries"),
    assumed("lng_port_share", 0.5, "-", 0, 1, "Share of her bunker ports that sell LNG"),
    assumed("methanol_port_share", 0.25, "-", 0, 1, "Share of her bunker ports that sell methanol"),
]
_PARENT = [
    _parent("length", "m", 50, 450, "Length between perpendiculars of a built ship that you know"),
    _parent("beam", "m", 8, 90, "Beam of the parent"),
    _parent("depth", "m", 3, 45, "Depth of the parent"),
    _parent("draught", "m", 2, 35, "Summer draught of the parent"),
    _parent("deadweight", "t", 2_000, 500_000, "Deadweight of the parent at her summer draught"),
    _parent("lightship", "t", 500, 100_000, "Lightship of the parent, to correct the masses"),
    _parent("power", "kW", 300, 80_000, "Installed power of the parent, to correct the power"),
    _parent("speed", "kn", 8, 20, "Speed of the parent, fully laden, at engine_load with sea_margin"),
    *(
        one_of(f"parent_{name}", options[0], options, f"The parent's {name.replace('_', ' ')}")
        for name, options in CHOICES.items()
    ),
]

PARAMETERS = grouped(
    {
        "Brief": _BRIEF,
        "Statutory rules": _STATUTORY,
        "Parent ship": _PARENT,
        "Voyage": _VOYAGE,
        "Trade, for the grades only": _TRADE,
        "Price and finance": _PRICE,
        "Fuels": _FUELS,
        "Cranes, double side and energy saving": _GEAR_SIDE_AND_DEVICES,
        "Hull": _HULL,
        "Stability and ballast": _STABILITY,
        "Power": _POWER,
        "Seakeeping": seakeeping_parameters(roll_damping=0.1, bridge_position=0.1),
    }
)
