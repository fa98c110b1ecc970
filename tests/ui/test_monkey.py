"""A short run of random input to the real interface."""

from tests.monkey import SIZES, Monkey


def test_random_input_breaks_nothing(gl, app, monkeypatch, tmp_path):
    app.interface.resize(SIZES[0])
    monkey = Monkey(gl, app, monkeypatch, seed=0, folder=tmp_path)
    for _ in range(400):
        monkey.send_event()
    assert min(monkey.page_events.values()) > 0
    monkey.check_document()
