"""See, edit and understand 3D rotations. The public names are listed in docs/python.md."""

from quatlab.cameras.script_parameters import param
from quatlab.log_reading import compare, read_log
from quatlab.rotation import Quaternion, constructions, spline
from quatlab.rotation_arguments import mean, nlerp, slerp
from quatlab.showing import show
from quatlab.version import __version__

__all__ = [
    "Quaternion",
    "__version__",
    "compare",
    "constructions",
    "mean",
    "nlerp",
    "param",
    "read_log",
    "show",
    "slerp",
    "spline",
]
