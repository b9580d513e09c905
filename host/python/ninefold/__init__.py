"""Designs fault-tolerant real-time systems.

Each analysis is a function of its command's name, with the flags as keywords:

    model = ninefold.read_model(ninefold.example("vehicle.yaml"))
    design = ninefold.schedule(model, tolerate=1, max_failure_per_hour="10 FIT")
"""

from . import _core, _declared
from ._commands import devices, example, read_result
from ._declared import *  # noqa: F403
from ._errors import EnvironmentError as EnvironmentError  # Not in __all__, where it would hide the built-in.
from ._errors import Error, InputError, NinefoldWarning
from ._model import Model
from ._records import Record
from ._report import Report
from ._result import Result
from ._sweep import Sweep, read_store

__version__ = _core.version
__all__ = [
    "Error",
    "InputError",
    "Model",
    "NinefoldWarning",
    "Record",
    "Report",
    "Result",
    "Sweep",
    "devices",
    "example",
    "read_result",
    "read_store",
]
__all__ += _declared.__all__
