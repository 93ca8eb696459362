"""Symbols and display units. The files are in SI."""
from dataclasses import dataclass
from typing import TypeVar

from .._units import unit_of_result
from .._values import Array

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True)
class Quantity:
    symbol: str
    unit: str = ""
    per_si: float = 1
    zero: float = 0  # In SI. It is that of a gauge pressure, or of a scale such as Celsius's.

    def shown(self, si: Value) -> Value:
        return (si - self.zero) * self.per_si

    def text(self, si: float, digits: int = 4) -> str:
        return f"{self.shown(si):.{digits}g} {self.unit}".rstrip()

    @property
    def label(self) -> str:
        return f"{self.symbol} ({self.unit})" if self.unit else self.symbol


X = Quantity("$x$", "mm", 1e3)
RADIUS = Quantity("$r$", "µm", 1e6)
RE = r"$\mathrm{Re}$"
MA = r"$\mathrm{Ma}$"
NU = r"$\mathrm{Nu}$"

SUMMARY = {
    "mass_flow": Quantity(r"$\dot m$", "mg/s", 1e6),
    "Re": Quantity(RE),
    "Re_throat": Quantity(f"{RE} in the throat"),
    "Ma_out": Quantity(r"$\mathrm{Ma_{out}}$"),
    "f_f_mid": Quantity("$f_f$ at mid-length"),
    "Nu_mid": Quantity(f"{NU} at mid-length"),
    "zeta_total_out": Quantity(r"$\zeta_\mathrm{total,out}$"),
    "zeta_out": Quantity(r"$\zeta_\mathrm{out}$"),
    "T_wall_out": Quantity(r"$T_{w,\mathrm{out}}$", "K"),
    "T_total_out": Quantity(r"$T_{T,\mathrm{out}}$", "K"),
    "heat_rate": Quantity(r"$\dot Q$", "W"),
    "discharge_coefficient": Quantity("$C_d$"),
    "thrust": Quantity("thrust", "mN", 1e3),
    "specific_impulse": Quantity(r"$I_\mathrm{sp}$", "s"),
    "thrust_coefficient": Quantity("$C_F$"),
    "pressure_drop": Quantity(r"$\Delta p$", "kPa", 1e-3),
    "p_exit": Quantity(r"$p_\mathrm{exit}$", "kPa", 1e-3),
    "x_mach_disk": Quantity("Mach disk from the exit", "mm", 1e3),
    "x_separation": Quantity("separation", "mm", 1e3),
    "x_reattachment": Quantity("reattachment", "mm", 1e3),
    "residence_time": Quantity("residence time", "s"),
    "T_total_expanded": Quantity("$T$ after expansion", "K"),
}

KEY_SYMBOLS = {
    "geometry.diameter": "$D$", "geometry.length": "$L$", "inlet.p_stg": r"$p_\mathrm{stg}$",
    "inlet.T_stg": r"$T_\mathrm{stg}$", "inlet.mass_flow": r"$\dot m$", "inlet.reynolds": RE,
    "outlet.pressure": r"$p_\mathrm{back}$", "wall.heat_flux": r"$\dot q$", "wall.temperature": "$T_w$",
    "geometry.radius": "$R$",
}

# By the names of io/text/units.hpp.
UNITS = {
    "length": ("mm", 1e3), "time": ("s", 1), "temperature": ("K", 1), "pressure": ("kPa", 1e-3),
    "mass flow": ("mg/s", 1e6), "power": ("W", 1), "heat flux": ("W/m²", 1),
    "heat transfer coefficient": ("W/(m² K)", 1), "thermal conductivity": ("W/(m K)", 1),
    "dynamic viscosity": ("µPa s", 1e6), "density": ("kg/m³", 1), "specific heat": ("J/(kg K)", 1),
}


def of_result(name: str) -> Quantity:
    unit = unit_of_result(name)
    shown, per_si = UNITS["pressure"] if unit == "Pa" else ("" if unit == "1" else unit, 1)
    return SUMMARY.get(name, Quantity(KEY_SYMBOLS.get(f"inlet.{name}", name), shown, per_si))
