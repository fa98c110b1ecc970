"""The quick reader of plain tables gives numpy's own bits, or declines."""

import random

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.formats.logs.fixed_point import read_columns
from quatlab.formats.logs.reading import load_log


def by_numpy(text, separator, width, dtypes):
    dtype = [(str(column), dtypes.get(column, "U1")) for column in range(width)]
    table = np.loadtxt(text.split("\n"), dtype, comments=None, delimiter=separator or None, ndmin=1)
    return {column: table[str(column)].tobytes() for column in dtypes}


def as_bytes(columns):
    return {column: values.tobytes() for column, values in columns.items()}


@pytest.mark.parametrize("separator", [",", "\t", ";", ""])
def test_any_width_of_number_is_read_exactly(separator):
    rng = np.random.default_rng(0)
    for decimals in range(15):
        scales = 10.0 ** rng.integers(-decimals - 1, 16 - decimals, (200, 2))
        values = rng.uniform(-1, 1, (200, 2)) * scales
        stamps = rng.integers(-(10**17), 10**18, 200) // 10 ** rng.integers(0, 18, 200)
        rows = [
            (f"{a:.{decimals}f}", "word", str(stamp), f"{b:.{decimals}f}")
            for (a, b), stamp in zip(values, stamps, strict=True)
        ]
        text = "\n".join((separator or " ").join(row) for row in rows)
        arguments = text, separator, 4, {0: "f8", 2: "i8", 3: "f8"}
        assert as_bytes(read_columns(*arguments)) == by_numpy(*arguments)


@pytest.mark.parametrize("separator", [",", ""])
def test_damaged_rows_are_declined_unless_numpy_reads_the_same(separator):
    rng = random.Random(0)
    clean = "1.500,x,-0.25,7\n-22.125,y,13.50,1234567890\n3.000,z,0.75,-3".replace(",", separator or " ")
    accepted = 0
    for _ in range(3000):
        text = clean
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(len(text))
            text = text[:place] + rng.choice([*'09:-+.,e \t\n#"x\0é', ""]) + text[place + rng.randint(0, 1) :]
        arguments = text, separator, 4, {0: "f8", 2: "f8", 3: "i8"}
        if columns := read_columns(*arguments):
            assert as_bytes(columns) == by_numpy(*arguments), text
            accepted += 1
    assert 200 < accepted < 1000


def test_a_float_that_one_division_cannot_round_is_declined():
    assert read_columns("0.9007199254740993\n0.1000000000000000", ",", 1, {0: "f8"}) is None


def test_a_long_log_is_the_same_whichever_reader_takes_each_block(tmp_path):
    wxyz = Rotation.random(30_000, rng=0).as_quat()
    rows = [",".join(f"{value:.6f}" for value in (index / 100, *row)) for index, row in enumerate(wxyz)]
    rows[14_000] = "140,1e0,0,0,0"
    rows[25_000] = "250.000000,oops,0.000000,0.000000,0.000000"
    (tmp_path / "log.csv").write_text("\n".join(["time,qw,qx,qy,qz", *rows, ""]))
    log = load_log(tmp_path / "log.csv")
    expected = np.loadtxt(rows[:25_000] + rows[25_001:], delimiter=",")
    assert np.array_equal(log.wxyz, expected[:, 1:])
    assert np.array_equal(log.stamps, np.rint(expected[:, 0] * 1e9))
    assert [line for line, _ in log.skipped_lines] == [25_002]
