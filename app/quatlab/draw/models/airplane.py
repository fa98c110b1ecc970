"""A small sport plane: nose along -z, fin up +y, and stripes on the +x wing only."""

from collections.abc import Iterator
from math import pi, tau

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import circles, ellipses, loft
from quatlab.draw.palette import Colour, rgb
from quatlab.rotation import X_AXIS, Z_AXIS, Array, Quaternion

OFF_WHITE = rgb("f4f5f8")
ORANGE = rgb("ff7a33")
NAVY = rgb("2c3550")
GREY = rgb("8e9ab5")
GLASS = rgb("17395c")
FUSELAGE_SIDES = 28
AIRFOIL_SIDES = 14

# Cross-sections: z, half width, half height, height of the centre.
FUSELAGE = [
    (-1.235, 0.000, 0.000, 0.000),
    (-1.235, 0.110, 0.110, 0.000),
    (-1.215, 0.150, 0.150, -0.002),
    (-1.160, 0.182, 0.186, -0.005),
    (-1.050, 0.206, 0.216, -0.008),
    (-0.900, 0.221, 0.237, -0.010),
    (-0.850, 0.224, 0.242, -0.010),
    (-0.600, 0.232, 0.254, -0.010),
    (-0.300, 0.228, 0.252, -0.006),
    (0.000, 0.208, 0.234, 0.004),
    (0.300, 0.174, 0.202, 0.022),
    (0.600, 0.135, 0.164, 0.044),
    (0.900, 0.095, 0.124, 0.066),
    (1.200, 0.056, 0.084, 0.086),
    (1.360, 0.032, 0.056, 0.096),
    (1.420, 0.016, 0.030, 0.100),
    (1.435, 0.000, 0.000, 0.100),
]
# Where a wing's rings are, as fractions of its span. They are closer near the tip, which is rounded.
STATIONS = np.array([0, 0.3, 0.56, 0.61, 0.65, 0.70, 0.80, 0.83, 0.89, 0.94, 0.975, 0.994, 1])


def airplane() -> Mesh:
    """Build the airplane's mesh."""
    return Mesh.joined([_fuselage(), _canopy(), *_wings(), *_tail(), *_propeller()])


def _fuselage() -> Mesh:
    """The body, with an orange nose, a stripe along each side and a grey belly."""

    def colour(band: int, side: int) -> Colour:
        if band in (0, 5):  # The front of the nose, and a ring behind it.
            return NAVY
        if band < 5:
            return ORANGE
        sides_from_top = min(side, FUSELAGE_SIDES - 1 - side)
        if sides_from_top == 6:
            return ORANGE
        if sides_from_top > 8:
            return GREY
        return OFF_WHITE

    return loft(ellipses(FUSELAGE, FUSELAGE_SIDES), colour)


def _canopy() -> Mesh:
    """A teardrop of glass, half sunk into the fuselage."""
    angles = np.linspace(0, pi, 15)
    length_fraction = (1 - np.cos(angles)) / 2
    girth = np.sin(angles) * (1.12 - 0.36 * length_fraction)
    z = -0.72 + 1.08 * length_fraction
    sections = np.stack([z, 0.155 * girth, 0.225 * girth, np.full_like(z, 0.185)], axis=-1)
    return loft(ellipses(sections, sides=20), GLASS)


def _wing_rings(span: float, root_chord: float, tip_chord: float, sweep: float, thickness: float) -> Array:
    """The rings of a wing that runs along +x, with the front of its root at the origin.

    `sweep` is how far back its tip is, and `thickness` is relative to the chord.
    """
    angles = np.arange(AIRFOIL_SIDES) * tau / AIRFOIL_SIDES
    chord_fraction = (1 - np.cos(angles)) / 2
    airfoil_height = np.sin(angles) * (1 - 0.8 * chord_fraction) * 0.72

    station = STATIONS[:, None]
    tapered_chord = root_chord + (tip_chord - root_chord) * station
    tip_fraction = np.clip((station - 0.8) / 0.2, 0, 1)  # The last fifth of the span is rounded off.
    chord = tapered_chord * np.sqrt(1 - tip_fraction**2.6)
    leading_edge = sweep * station + (tapered_chord - chord) * 0.6

    x = span * station
    y = chord * thickness * airfoil_height
    z = leading_edge + chord * chord_fraction
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def _rolled(rings: Array, degrees: float) -> Array:
    """The rings rotated about the z axis."""
    return Quaternion.from_axis_angle(Z_AXIS, degrees, degrees=True).rotate(rings)


def _mirrored(rings: Array) -> Array:
    """The rings reflected from the right side to the left."""
    return rings * (-1, 1, 1)


def _wing_colour(band: int, side: int) -> Colour:
    """White above and grey below, with an orange tip."""
    if band >= 7:
        return ORANGE
    return OFF_WHITE if side < AIRFOIL_SIDES / 2 else GREY


def _striped_wing_colour(band: int, side: int) -> Colour:
    """A wing's colours, with two dark stripes."""
    return NAVY if band in (2, 4) else _wing_colour(band, side)


def _wings() -> Iterator[Mesh]:
    """The right wing and the left."""
    level_wing = _wing_rings(span=1.55, root_chord=0.82, tip_chord=0.44, sweep=0.2, thickness=0.14)
    right = _rolled(level_wing, degrees=5.5) + np.array([0, -0.13, -0.66])
    yield loft(right, _striped_wing_colour)
    yield loft(_mirrored(right), _wing_colour)


def _tail() -> Iterator[Mesh]:
    """The two halves of the tailplane, and the fin."""
    right = _wing_rings(span=0.62, root_chord=0.42, tip_chord=0.24, sweep=0.16, thickness=0.1)
    right += (0, 0.105, 0.95)
    yield loft(right, _wing_colour)
    yield loft(_mirrored(right), _wing_colour)
    level_fin = _wing_rings(span=0.62, root_chord=0.62, tip_chord=0.26, sweep=0.42, thickness=0.1)
    fin = _rolled(level_fin, degrees=90) + np.array([0, 0.09, 0.8])
    yield loft(fin, lambda band, side: OFF_WHITE if band == 3 else ORANGE)


def _propeller() -> Iterator[Mesh]:
    """The spinner and three blades."""
    length_fraction = np.linspace(0, 1, 8) ** 2
    z = -1.45 + 0.22 * length_fraction
    radii = 0.1 * np.sqrt(length_fraction * (2 - length_fraction))
    yield loft(circles(list(zip(z, radii, strict=True)), sides=16), OFF_WHITE)

    # A blade is a small wing stood on edge, and pitched a little.
    blade = _wing_rings(span=0.5, root_chord=0.07, tip_chord=0.12, sweep=-0.025, thickness=0.2)
    blade -= (0, 0, 0.035)
    blade = Quaternion.from_axis_angle(X_AXIS, 62, degrees=True).rotate(blade)
    blade -= (0, 0, 1.29)
    for degrees in (80, 200, 320):
        yield loft(_rolled(blade, degrees), lambda band, side: OFF_WHITE if band >= 8 else GREY)
