"""Prints the samples of the CoolProp fluid that the first argument names. io/fluid/coolprop.cpp holds and runs this.

The exit status is 0 with the samples, 66 with the reason for a refusal, and any other if this Python lacks CoolProp.
"""
import json
import math
import sys
from typing import NamedTuple, Optional

from CoolProp.CoolProp import PropsSI

REFUSED = 66
HIGHEST_PRESSURE = 100e6


class State(NamedTuple):
    T: float
    p: float
    rho: float
    h: float
    cp: float
    cv: float
    sound: float
    expansivity: float
    mu: float
    k: float


Saturation = dict[float, tuple[float, float]]  # The dew and the bubble pressure, by temperature.
Nodes = dict[tuple[float, float], State]  # By temperature and pressure.


def rounded(value: float) -> float:
    return float(f"{value:.10g}")


def spaced(low: float, high: float, ratio: float, least: int = 1) -> list[float]:
    steps = max(math.ceil(math.log(high / low) / math.log(ratio)), least)
    return [rounded(low * (high / low)**(n / steps)) for n in range(steps + 1)]


def is_resolved(a: State, b: State) -> bool:
    """Whether the trapezoidal rule gives the changes of enthalpy and density along a side of a cell.

    A cubic is then far closer. The rule fails across the peak of c_p, and at a root of the wrong phase.
    """
    if a.p == b.p:
        slopes = [(b.h - a.h, (b.T - a.T) * (a.cp + b.cp) / 2, 0.0),
                  (math.log(a.rho / b.rho), (b.T - a.T) * (a.expansivity + b.expansivity) / 2, 1e-3)]
    elif a.sound:
        softness = sum(s.p / s.rho * (s.sound**-2 + s.T * s.expansivity**2 / s.cp) for s in (a, b)) / 2
        slopes = [(math.log(b.rho / a.rho), math.log(b.p / a.p) * softness, 1e-2)]
    else:
        slopes = []
    return all(abs(change - estimate) <= 0.05 * abs(change) + floor for change, estimate, floor in slopes)


def without_unresolved(nodes: Nodes) -> Nodes:
    """Of the two ends of a side that is not resolved, the one with the higher c_p goes."""
    temperatures, pressures = (sorted({key[n] for key in nodes}) for n in (0, 1))
    sides = [((cold, p), (warm, p)) for p in pressures for cold, warm in zip(temperatures, temperatures[1:])]
    sides += [((T, low), (T, high)) for T in temperatures for low, high in zip(pressures, pressures[1:])]
    doubtful = {max(side, key=lambda end: nodes[end].cp) for side in sides
                if side[0] in nodes and side[1] in nodes and not is_resolved(nodes[side[0]], nodes[side[1]])}
    return {key: state for key, state in nodes.items() if key not in doubtful}


class Sampler:
    def __init__(self, fluid: str) -> None:
        self.fluid = fluid
        self.incompressible = fluid.upper().startswith("INCOMP::")
        self.first_error = ""
        freezing = self.constant("T_freeze") if self.incompressible else None
        self.coldest = max(PropsSI("Tmin", fluid), freezing or 0) * (1 + 1e-6)
        self.hottest = PropsSI("Tmax", fluid) * (1 - 1e-6)

    def constant(self, name: str) -> Optional[float]:
        try:
            value = float(PropsSI(name, self.fluid))
        except ValueError:
            return None
        return value if math.isfinite(value) else None

    def state(self, T: float, p: float, phase: str) -> Optional[State]:
        names = ["D", "H", "C", "O", "A", "d(Dmass)/d(T)|P", "V", "L"]
        asked = [name for name in names if not (self.incompressible and name in "OA")]
        inputs = ("T", T, f"P|{phase}" if phase else "P", p, self.fluid)
        try:
            found = dict(zip(asked, map(float, PropsSI(asked, *inputs))))
        except ValueError:
            found = dict.fromkeys(asked, math.inf)
        faulty = [name for name in asked if not math.isfinite(found[name]) or (name in "DCOAVL" and found[name] <= 0)]
        if faulty:
            self.first_error = self.first_error or self.why_not(faulty[0], inputs)
            return None
        if self.incompressible:
            # Their c_p leaves out its change with pressure, which their enthalpy has.
            found["C"] = (found["H"] - PropsSI("H", "T", T * (1 - 5e-7), "P", p, self.fluid)) / (5e-7 * T)
        found[names[5]] /= -found["D"]
        return State(T, p, *(rounded(found.get(name, 0)) for name in names))

    @staticmethod
    def why_not(name: str, inputs: tuple[object, ...]) -> str:
        try:
            value = PropsSI(name, *inputs)
        except ValueError as error:
            return str(error).split(" : PropsSI")[0]
        return f"its {dict(V='viscosity', L='conductivity').get(name, name)} is {value:g}"

    def nodes(self, states: list[tuple[float, float]], phase: str) -> Nodes:
        return {key: state for key in states if (state := self.state(*key, phase))}

    def saturation(self, temperatures: list[float]) -> Saturation:
        line: Saturation = {}
        last = 0.0
        for T in temperatures:
            try:
                dew, bubble = (rounded(PropsSI("P", "T", T, "Q", quality, self.fluid)) for quality in (1, 0))
            except ValueError:
                continue
            if last < dew <= bubble * (1 + 1e-6) < math.inf:
                line[T], last = (dew, bubble), dew
        return line

    def liquid_alone(self) -> dict[str, object]:
        states = [(T, p) for T in spaced(self.coldest, self.hottest, 1.008, 20)
                  for p in spaced(1e2, HIGHEST_PRESSURE, 1.6)]
        return {"liquid": list(without_unresolved(self.nodes(states, "")).values())}

    def isotherms(self, Tc: float) -> list[float]:
        """They close in on the critical temperature from both sides."""
        near = [Tc * (1 + sign * offset) for offset in (0.005, 0.01, 0.017, 0.025, 0.035, 0.047, 0.06, 0.075)
                for sign in (-1, 1)]
        below = spaced(self.coldest, 0.91 * Tc, 1.02) if self.coldest < 0.9 * Tc else []
        above = spaced(1.095 * Tc, self.hottest, 1.035) if self.hottest > 1.1 * Tc else []
        inside = {rounded(T) for T in near if self.coldest < T < self.hottest}
        return sorted(T for T in {*below, *inside, *above} if T < 1.001 * self.hottest)

    def both_phases(self) -> dict[str, object]:
        is_blend = "&" in self.fluid or self.fluid.lower().endswith(".mix")
        Tc = self.constant("T_reducing" if is_blend else "Tcrit") or self.hottest
        temperatures = self.isotherms(Tc)
        line = self.saturation([T for T in temperatures if is_blend or T < Tc])
        if len(line) < 2:
            raise ValueError("it finds no saturation line")
        warmest, top = max(line), max(line.values())[1]
        pc = rounded(1.1 * top if is_blend else PropsSI("pcrit", self.fluid))
        highest = min(self.constant("pmax") or HIGHEST_PRESSURE, HIGHEST_PRESSURE)
        # A blend may have two phases somewhat beyond the last saturation point that CoolProp finds.
        clear = 1.1 * warmest if is_blend else Tc
        dense = [rounded(pc * ratio) for ratio in (1.02, 1.05, 1.09, 1.14, 1.2) if pc * ratio < highest]
        dense += spaced(1.28 * pc, highest, 1.13) if highest > 1.3 * pc else []
        shared = self.nodes([(T, p) for p in dense for T in temperatures if T > clear], "supercritical")
        if not is_blend:
            shared |= self.nodes([(T, p) for p in dense for T in temperatures if T < Tc], "liquid")
        vapour = self.vapour(temperatures, line, pc, clear)
        liquid = self.liquid(line, [pc, *dense] if is_blend else [pc])
        gas, fluid = without_unresolved(vapour | shared), without_unresolved(liquid | shared)
        return {"vapour": [gas[key] for key in vapour if key in gas],
                "liquid": [fluid[key] for key in liquid if key in fluid],
                "dense": [state for key, state in shared.items() if key in gas and key in fluid],
                "saturation": [[T, *pressures] for T, pressures in line.items()],
                "critical": [] if is_blend else [[rounded(Tc), pc]]}

    def vapour(self, temperatures: list[float], line: Saturation, pc: float, clear: float) -> Nodes:
        """The isobars are the dew pressures of the isotherms, so a cell on the line has one metastable corner."""
        isobars = [1.0, *(dew for dew, _ in line.values() if dew > 2)]
        if isobars[1] > 10:  # The triple point's pressure is high.
            isobars[1:1] = spaced(isobars[1] / 8, isobars[1], 2)[:-1]
        states = []
        for T in temperatures:
            limit = min((dew for warmer, (dew, _) in line.items() if warmer > T), default=isobars[-1])
            states += [(T, p) for p in [*isobars, pc] if p <= limit or T > clear]
        return self.nodes(states, "gas")

    def liquid(self, line: Saturation, highest_isobars: list[float]) -> Nodes:
        """A liquid needs no close isobars at low pressure, and their differences would be mere rounding."""
        isobars = [1.0, *(bubble for _, bubble in line.values() if bubble > 0.03 * highest_isobars[0])]
        isobars += highest_isobars
        states = []
        for T in line:
            limit = max((bubble for colder, (_, bubble) in line.items() if colder < T), default=line[T][1])
            states += [(T, p) for p, above in zip(isobars, [*isobars[1:], math.inf]) if above > limit]
        return self.nodes(states, "liquid")

    def samples(self) -> list[object]:
        found = self.liquid_alone() if self.incompressible else self.both_phases()
        if not (found.get("vapour") or found.get("liquid")):
            raise ValueError(self.first_error)
        return [found.get(part, []) for part in ("vapour", "liquid", "dense", "saturation", "critical")]


if __name__ == "__main__":
    try:
        print("\n" + json.dumps(Sampler(sys.argv[1]).samples()))
    except (ValueError, RuntimeError) as refusal:
        print("\n" + " ".join(str(refusal).split()))
        sys.exit(REFUSED)
