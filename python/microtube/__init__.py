"""Gas flow and heat transfer in very small tubes. Keys and names are those of the manual, and results are in SI."""
from ._design import Design, design
from ._errors import InputError, SolverWarning
from ._fit import Fit, Parameter, Residual, fit
from ._props import props
from ._result import Result, load, solve
from ._sensitivity import Sensitivity, sensitivity
from ._sweep import Sweep, sweep

__all__ = ["Design", "Fit", "InputError", "Parameter", "Residual", "Result", "Sensitivity", "SolverWarning", "Sweep",
           "design", "fit", "load", "props", "sensitivity", "solve", "sweep"]
