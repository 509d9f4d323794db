"""What the bulk carrier model returns, and the ranges in which its methods hold."""

from functools import cache

from loftsman.models.ship.holtrop import FULL_SHIP_RANGES
from loftsman.models.ship.powering import ADMIRALTY_FULLNESS_RANGE
from loftsman.models.ship.propeller import AREA_RATIO_RANGE, PITCH_RATIO_RANGE
from loftsman.models.ship.weights import HULL_NUMERAL_RANGE
from loftsman.optim.quantities import Output, Validity
from loftsman.rules.ship import stability
from loftsman.rules.ship.load_line import LENGTH_RANGE
from loftsman.studies.bulk_carrier.parameters import DEADWEIGHT_RANGE
from loftsman.studies.declaring import as_outputs
from loftsman.studies.ship_exhibits import HULL_OUTPUTS, stability_outputs
from loftsman.studies.ship_variables import CARRIES_CARGO

_HEADLINE = [
    ("freight_rate", "USD/t", "Freight that repays capital, running and voyage costs"),
    ("co2_per_tonne_mile", "g/(t nmi)", "CO2 from the funnel in a round voyage, by cargo and laden distance"),
    ("price", "USD", "Newbuilding price"),
    ("length_overall", "m", "Length overall"),
    ("deadweight", "t", "Displacement less lightship: cargo, bunkers and stores"),
    ("lightship", "t", "Steel, outfit, machinery and options"),
    ("installed_power", "kW", "Greatest continuous power of the main engine"),
    ("hold_volume", "m3", "Grain volume of the holds"),
    ("gross_tonnage", "-", "Gross tonnage"),
    ("eedi", "g/(t nmi)", "Attained energy efficiency design index"),
]
_DETAIL = [
    ("net_tonnage", "-", "Net tonnage"),
    ("displacement", "t", "Displacement in sea water at the summer draught"),
    ("steel_mass", "t", "Hull steel"),
    ("outfit_mass", "t", "Outfit, without cranes"),
    ("machinery_mass", "t", "Main engine and other machinery"),
    ("options_mass", "t", "Cranes, LNG or methanol tanks, and energy-saving devices"),
    ("cargo", "t", "Cargo of a voyage"),
    ("bunkers", "t", "Fuel on departure"),
    ("stores", "t", "Water, stores and crew"),
    ("required_hold_volume", "m3", "Volume that the cargo of a voyage needs"),
    ("tank_volume", "m3", "Volume of the LNG or methanol tanks"),
    ("service_power", "kW", "Brake power at the service speed, with the sea margin"),
    ("required_power", "kW", "Least power that the minimum-power rule allows"),
    ("daily_fuel", "t/day", "Fuel burnt laden at the service speed, with generators and pilot oil"),
    ("reference_speed", "kn", "Speed in calm water, laden, at 75 % of the installed power"),
    ("required_eedi", "g/(t nmi)", "Greatest EEDI allowed"),
    ("cii", "g/(t nmi)", "Carbon intensity on this trade"),
    ("required_cii", "g/(t nmi)", "Required carbon intensity"),
    ("voyage_days", "day", "Duration of a round voyage"),
    ("voyage_cost", "USD", "Fuel, carbon, dues and crane hire of a round voyage"),
    ("ungeared_calls", "-", "Share of port calls with no cranes ashore"),
    ("fuel_port_share", "-", "Share of her bunker ports that sell her fuel"),
    ("annual_cargo", "t/year", "Cargo carried in a year"),
    ("annual_cost", "USD/year", "Capital, running and voyage costs"),
    ("annual_co2", "t/year", "CO2 from the funnel"),
    ("kg", "m", "Centre of gravity above the keel, laden on departure"),
    ("gm", "m", "Metacentric height with a homogeneous cargo on departure, corrected for free surfaces"),
    ("freeboard", "m", "Depth less summer draught"),
    ("required_freeboard", "m", "Least summer freeboard"),
    ("bow_height", "m", "Height of the deck above the water at the bow"),
    ("required_bow_height", "m", "Least bow height"),
    ("bow_area", "m2", "Side area above the water in the forward 15 % of the length"),
    ("required_bow_area", "m2", "Least side area above the water at the bow"),
    ("fresh_water_draught", "m", "Draught in tropical fresh water"),
    ("length_beam_ratio", "-", "Length over beam"),
    ("beam_draught_ratio", "-", "Beam over draught"),
    ("length_depth_ratio", "-", "Length over depth"),
    ("slenderness", "-", "Length over the cube root of the displaced volume"),
    ("usual_block_coefficient", "-", "Block coefficient that suits the speed and proportions"),
    ("usual_draught", "m", "Draught of built ships of this deadweight"),
    ("hull_numeral", "m2", "Lloyd's equipment numeral"),
    ("froude_number", "-", "Froude number on the waterline length"),
    ("prismatic_coefficient", "-", "Prismatic coefficient on the waterline length"),
]
_AFLOAT = [
    ("waterplane_coefficient", "-", "Waterplane area over length times beam"),
    ("midship_coefficient", "-", "Midship section's area over beam times draught"),
    ("lcb", "m", "Centre of buoyancy at the summer draught, from the aft perpendicular"),
    ("laden_trim", "m", "Greatest trim either way, laden, on departure or arrival"),
    ("ballast", "t", "Ballast water on the ballast leg"),
    ("ballast_gm", "m", "Least metacentric height in ballast, corrected for free surfaces"),
    ("ballast_trim", "m", "Trim by the stern in ballast"),
    ("ballast_draught_aft", "m", "Draught at the aft perpendicular in ballast, on arrival"),
    ("ballast_draught_forward", "m", "Draught at the forward perpendicular in ballast, on arrival"),
    ("propeller_immersion", "-", "Least water above the lowest blade tip, over the diameter"),
]
_HOLTROP = [
    ("resistance", "kN", "Calm-water resistance by Holtrop, before any correction"),
    ("wake_fraction", "-", "Wake fraction, as capped"),
    ("propeller_diameter", "m", "Propeller diameter"),
    ("pitch_ratio", "-", "Pitch over diameter"),
    ("blade_area_ratio", "-", "Expanded blade area over disc area"),
    ("propeller_rpm", "1/min", "Propeller speed in calm water at the service speed"),
    ("propeller_efficiency", "-", "Open-water efficiency at the service speed"),
]


@cache
def outputs_of(power_method: str, stability_check: str) -> tuple[Output, ...]:
    detail = _DETAIL + (_HOLTROP if power_method == "holtrop" else [])
    afloat = [
        *as_outputs(_AFLOAT),
        *stability_outputs(stability.rules()),
        *HULL_OUTPUTS,
    ]
    return (
        *as_outputs(_HEADLINE, headline=True),
        Output("cii_rating", meaning="Carbon intensity rating, A to E", headline=True, text=True),
        *as_outputs(detail),
        *(afloat if stability_check == "full" else ()),
        Output(
            "roll_period", unit="s", meaning="Natural roll period; none without positive GM", optional=True
        ),
    )


def validity_of(power_method: str) -> list[Validity]:
    power = [Validity("block_coefficient", *ADMIRALTY_FULLNESS_RANGE, "the quick power formula")]
    if power_method == "holtrop":
        power = [
            *(Validity(name, *span, "Holtrop's full ships") for name, span in FULL_SHIP_RANGES.items()),
            Validity("pitch_ratio", *PITCH_RATIO_RANGE, "the B-series"),
            Validity("blade_area_ratio", *AREA_RATIO_RANGE, "the B-series"),
        ]
    return [
        *power,
        Validity("hull_numeral", *HULL_NUMERAL_RANGE, "Watson's steel masses"),
        Validity("length", *LENGTH_RANGE, "the freeboard tables"),
        Validity("roll_period", 0, 20, "the weather criterion's roll tables"),
        Validity("deadweight", *DEADWEIGHT_RANGE, "this study"),
        CARRIES_CARGO,
    ]
