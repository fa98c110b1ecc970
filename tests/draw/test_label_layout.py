from itertools import combinations

from quatlab.draw.label_layout import place_labels
from quatlab.workspaces.application import Application
from tests.truth import random_quaternions


def test_labels_never_overlap_or_leave_the_view():
    application = Application()
    application.state.view_size = (608, 585)
    application.state.settings.sections.update({"test point": True, "centre": True})
    for q in random_quaternions(40):
        application.state.set_orientation(q)
        scene, overlay = place_labels(application.draw_list().views)
        boxes = [box for _, box in scene]
        assert len(boxes) == len(application.draw_list().views[0].labels)
        assert not any(a.overlaps(b) for a, b in combinations([*boxes, overlay[-1][1]], 2))
        assert all(0 <= box.left <= 608 - box.width and 0 <= box.top <= 585 - box.height for box in boxes)
