"""A short run of random input to the real interface."""

from tests.monkey import SIZES, Monkey


def test_random_input_breaks_nothing(gl, app, tmp_path):
    app.interface.resize(SIZES[0])
    monkey = Monkey(gl, app, seed=0, folder=tmp_path)
    for _ in range(400):
        monkey.send_event()
    assert len(monkey.visited_pages) > 4
    monkey.check_document()
