"""Where the labels of the 3D view are put."""

from itertools import combinations

from quatlab.draw.label_layout import place_labels
from quatlab.workspaces.application import Application
from tests.truth import random_quaternions


def test_labels_never_overlap_or_leave_the_view():
    application = Application()
    width = 608
    height = 585
    application.state.view_size = (width, height)
    application.state.settings.sections.update({"test point": True, "centre": True})
    for q in random_quaternions(40):
        application.state.set_orientation(q)
        views = application.draw_list().views
        scene_layout, overlay_layout = place_labels(views)
        boxes = [box for _, box in scene_layout]
        assert len(boxes) == len(views[0].labels)
        assert len(boxes) > 3
        _, last_overlay_box = overlay_layout[-1]
        assert not any(a.overlaps(b) for a, b in combinations([*boxes, last_overlay_box], 2))
        for box in boxes:
            assert 0 <= box.left <= width - box.width
            assert 0 <= box.top <= height - box.height
