#!/usr/bin/env python3
"""Writes fluid/gases/gas_table.inc to the standard output. It needs CoolProp and NumPy.

The critical constants and the ideal-gas heat capacities are the published ones, as CoolProp holds them. The virial
coefficients, the vapour pressure and the transport laws are least-squares fits to each gas's reference formulation.
fluid/gases/gas_constants.hpp defines every column.
"""
import json
from typing import Any, Callable

import numpy as np
from CoolProp.CoolProp import (AbstractState, DmolarT_INPUTS, PropsSI, get_fluid_param_string, get_global_param_string,
                               get_parameter_index, iphase_gas)

R = 8.314462618
VIRIAL_TERMS = [(1, t) for t in (0, 0.5, 1, 2, 4, 8)] + [(2, t) for t in (0, 1, 3, 8)]
SLOPES = {"isothermal": ("P", "Dmolar", "T"), "isochoric": ("P", "T", "Dmolar")}
WAGNER_POWERS = (1, 1.5, 2.5, 5)

# The name, the formula, CoolProp's name, and the heat of fusion in J/mol from the CRC Handbook. Deuterium has that of
# hydrogen. The handbooks' figures in this file were read from Caleb Bell's collection, `chemicals`.
GASES = [("nitrogen", "N2", "Nitrogen", 710), ("argon", "Ar", "Argon", 1180), ("helium", "He", "Helium", 0),
         ("hydrogen", "H2", "Hydrogen", 120), ("carbon-dioxide", "CO2", "CarbonDioxide", 9020),
         ("water", "H2O", "Water", 6010), ("oxygen", "O2", "Oxygen", 440), ("methane", "CH4", "Methane", 940),
         ("ethane", "C2H6", "Ethane", 2720), ("propane", "C3H8", "Propane", 3500), ("neon", "Ne", "Neon", 328),
         ("krypton", "Kr", "Krypton", 1640), ("xenon", "Xe", "Xenon", 2270),
         ("carbon-monoxide", "CO", "CarbonMonoxide", 833), ("nitrous-oxide", "N2O", "NitrousOxide", 6540),
         ("ammonia", "NH3", "Ammonia", 5660), ("sulfur-hexafluoride", "SF6", "SulfurHexafluoride", 5020),
         ("deuterium", "D2", "Deuterium", 120)]

Law = Callable[[Any], Any]


def perry(c1: float, c2: float, c3: float, c4: float = 0) -> Law:
    """Perry's Chemical Engineers' Handbook, 8th edition, tables 2-312 and 2-314."""
    return lambda T: c1 * T**c2 / (1 + c3 / T + c4 / T**2)


def krypton_viscosity(T: Any) -> Any:
    """VDI Heat Atlas, 2nd edition."""
    return np.polyval([-3.69e-18, 2.187e-14, -5.5428e-11, 1.02624e-7, -7.92e-7], T)


def xenon_viscosity(T: Any) -> Any:
    """Bich et al. (1990), as NASA's CEA fits it."""
    return 1e-7 * np.exp(0.57988418 * np.log(T) - 188.06666 / T + 10508.723 / T**2 + 2.6502107)


# CoolProp has no transport laws for these. Each has its lowest temperature, its dilute viscosity, its dilute
# conductivity unless kinetic theory gives that, and the gas whose rise with density it takes by corresponding states.
HANDBOOK: dict[str, tuple[float, Law, Any, str]] = {
    "Neon": (60, perry(7.19e-7, 0.6659, 5.3), None, "Argon"),
    "Krypton": (200, krypton_viscosity, None, "Argon"),
    "Xenon": (200, xenon_viscosity, None, "Argon"),
    "CarbonMonoxide": (70, perry(1.1127e-6, 0.5338, 94.7), perry(5.9882e-4, 0.6863, 57.13, 501.92), "Nitrogen"),
    "NitrousOxide": (183, perry(2.115e-6, 0.4642, 305.7), perry(1.096e-3, 0.667, 540), "CarbonDioxide"),
    "Deuterium": (60, perry(2.4999e-7, 0.6878, 0.5962), None, "Hydrogen")}


def least_squares(columns: Any, values: Any) -> Any:
    matrix = np.array(columns, dtype=float)
    scale = np.linalg.norm(matrix, axis=0)
    return np.linalg.lstsq(matrix / scale, np.array(values), rcond=None)[0] / scale


class Gas:
    def __init__(self, name: str) -> None:
        self.name = name
        self.M, self.Tc, self.pc, self.rhoc, self.omega, self.triple = (
            PropsSI(key, name) for key in ("M", "Tcrit", "pcrit", "rhomolar_critical", "acentric", "Ttriple"))
        self.coldest = max(self.triple + 0.1, 0.4 * self.Tc, 15)
        self.hottest = 680.0 if name == "Ammonia" else 1000.0  # Above that, ammonia's conductivity law turns over.
        self.state = AbstractState("HEOS", name)
        self.state.specify_phase(iphase_gas)

    def at(self, key: str, T: Any, density: float = 1e-6) -> Any:
        if np.ndim(T):
            return np.array([self.at(key, one, density) for one in T])
        self.state.update(DmolarT_INPUTS, density, T)
        if key in SLOPES:
            return self.state.first_partial_deriv(*map(get_parameter_index, SLOPES[key]))
        return self.state.keyed_output(get_parameter_index(key))

    def states(self) -> list[tuple[float, float, float]]:
        """Temperature, molar density and weight, up to the limit of fluid/gases/virial_gas.cpp."""
        found = []
        for T in np.geomspace(self.coldest, self.hottest, 80):
            saturation = PropsSI("P", "T", T, "Q", 1, self.name) if T < self.Tc else np.inf
            limit = min(0.999 * saturation, 10e6, self.pc * (0.55 + 1.5 * max(T / self.Tc - 1, 0)))
            pressures = limit * np.linspace(0.1, 1, 10)
            for p, density in zip(pressures, PropsSI("Dmolar", "T", T, "P", pressures, self.name)):
                found.append((T, density, 1.0 if p <= min(2e6, saturation / 2) else 0.4))
        return found

    def ideal_heat_capacity(self) -> tuple[float, list[Any]]:
        """The powers of T in nitrogen's and carbon monoxide's are left out. They are 0.3 % at 1000 K."""
        equation = json.loads(get_fluid_param_string(self.name, "JSON"))[0]["EOS"][0]
        constant, modes = 1.0, []
        for term in equation["alpha0"]:
            if term["type"].endswith("LogTau"):
                constant += term["a"]
            elif term["type"].endswith("PlanckEinstein"):
                modes += [[n, t * equation["STATES"]["reducing"]["T"]] for n, t in zip(term["n"], term["t"])]
            elif term["type"].endswith("PlanckEinsteinFunctionT"):
                modes += [[n, v] for n, v in zip(term["n"], term["v"])]
        return constant, modes

    def virial_coefficients(self) -> Any:
        """The rows are Z, the isothermal and the isochoric slope of the pressure, and c_v."""
        rows, values = [], []
        for T, density, weight in self.states():
            terms = [(d, t, weight * (density / self.rhoc)**d * (self.Tc / T)**t) for d, t in VIRIAL_TERMS]
            cv = self.at("Cvmolar", T, density)
            rows += [[3 * d * term for d, _, term in terms], [d * (d + 1) * term for d, _, term in terms],
                     [d * (1 - t) * term for d, t, term in terms],
                     [t * (1 - t) * term * R / cv for _, t, term in terms]]
            values += [weight * value for value in (
                3 * (self.at("Z", T, density) - 1), self.at("isothermal", T, density) / (R * T) - 1,
                self.at("isochoric", T, density) / (R * density) - 1, 1 - self.at("Cvmolar", T) / cv)]
        return least_squares(rows, values)

    def wagner_coefficients(self) -> Any:
        T = np.linspace(self.triple + 0.01, 0.995 * self.Tc, 60)
        logarithm = np.log(PropsSI("P", "T", T, "Q", 1, self.name) / self.pc)
        return least_squares([[(1 - t)**n / t for n in WAGNER_POWERS] for t in T / self.Tc], logarithm)

    def heat_of_vaporisation(self) -> Any:
        vapour, liquid = (PropsSI("Hmolar", "T", self.triple + 0.01, "Q", q, self.name) for q in (1, 0))
        return vapour - liquid

    def dilute_transport(self) -> tuple[float, Any, Any]:
        coldest, viscosity, conductivity, _ = HANDBOOK.get(self.name, (max(self.coldest, 30), None, None, ""))
        T = np.geomspace(coldest, self.hottest, 60)
        if viscosity is None:
            mu, k = self.at("V", T), self.at("L", T)
        else:
            mu = viscosity(T)
            eucken = mu * R / self.M * (3.75 + 1.32 * (self.at("Cp0molar", T) / R - 2.5))
            k = conductivity(T) if conductivity else eucken
        fits = [np.polyfit(np.log(T / 300), np.log(values), 4)[::-1] for values in (mu, k)]
        return coldest, fits[0], fits[1]

    def excess_transport(self, key: str) -> Any:
        if self.name in HANDBOOK:
            like = Gas(HANDBOOK[self.name][3])
            mass = (self.M / like.M)**(0.5 if key == "V" else -0.5)
            return like.excess_transport(key) * mass * (self.Tc / like.Tc)**0.5 * (self.rhoc / like.rhoc)**(2 / 3)
        rows, values = [], []
        for T, density, weight in self.states():
            delta, value = density / self.rhoc, self.at(key, T, density)
            rows.append([weight / value * term for term in (delta, delta * (self.Tc / T)**3, delta**2)])
            values.append(weight * (1 - self.at(key, T) / value))
        return least_squares(rows, values)


def braced(values: Any) -> str:
    return "{" + ", ".join(braced(value) if np.ndim(value) else f"{value:.7g}" for value in values) + "}"


def row(name: str, formula: str, gas: Gas, heat_of_fusion: float) -> str:
    constant, modes = gas.ideal_heat_capacity()
    coldest, viscosity, conductivity = gas.dilute_transport()
    source = get_fluid_param_string(gas.name, "BibTeX-EOS").replace(",", ", ")
    virial = braced(gas.virial_coefficients()).split(", ")
    lines = [f'"{name}", "{formula}", ' + braced([gas.M, gas.Tc, gas.pc, gas.rhoc, gas.omega, gas.hottest])[1:-1],
             f"{constant:.7g}, {braced(modes)}", ", ".join(virial[:6]), " " + ", ".join(virial[6:]),
             f"{braced(gas.wagner_coefficients())}, {gas.triple:.7g}, "
             f"{gas.heat_of_vaporisation() + heat_of_fusion:.5g}",
             f"{{{coldest:.4g}, {braced(viscosity)}", f" {braced(gas.excess_transport('V'))}}}",
             f"{{{coldest:.4g}, {braced(conductivity)}", f" {braced(gas.excess_transport('L'))}}}"]
    return f"// {source}\n{{" + ",\n ".join(lines) + "},"


if __name__ == "__main__":
    print(f"// Written by scripts/calibration/gas_table.py from CoolProp {get_global_param_string('version')} "
          "(Bell et al., 2014), and from the handbooks\n// that the script names. Above each gas is the source of its "
          "equation of state, as CoolProp's bibliography cites it.")
    for name, formula, coolprop_name, heat_of_fusion in GASES:
        print(row(name, formula, Gas(coolprop_name), heat_of_fusion))
