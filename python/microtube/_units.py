"""The SI units of summary results and of case keys, spelled as in result.h5."""

RESULTS = {"mass_flow": "kg s-1", "seconds": "s", "time": "s", "h_total_rise": "J kg-1", "thrust": "N",
           "specific_impulse": "s", "pressure_drop": "Pa", "volume": "m3", "residence_time": "s"}
RESULT_PREFIXES = {"T_": "K", "p_": "Pa", "x_": "m", "Q_": "W", "heat_": "W"}

# By the names of io/text/units.hpp.
MEASURES = {
    "pure number": "1", "length": "m", "time": "s", "temperature": "K", "temperature difference": "K",
    "pressure": "Pa", "mass flow": "kg s-1", "power": "W", "heat flux": "W m-2",
    "heat transfer coefficient": "W m-2 K-1", "thermal conductivity": "W m-1 K-1", "dynamic viscosity": "Pa s",
    "density": "kg m-3", "specific heat": "J kg-1 K-1", "thermal expansivity": "K-1",
}


def unit_of_result(name: str) -> str:
    return RESULTS.get(name, RESULT_PREFIXES.get(name.partition("_")[0] + "_", "1"))
