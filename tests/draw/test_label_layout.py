from itertools import combinations

from quatlab.draw.label_layout import place_labels
from quatlab.studio import Studio
from tests.truth import random_quaternions


def test_labels_never_overlap_or_leave_the_view():
    studio = Studio()
    studio.view_size = (608, 585)
    studio.settings.sections.update({"test point": True, "centre": True})
    for q in random_quaternions(40):
        studio.set_orientation(q)
        scene, overlay = place_labels(studio.draw_list().views)
        boxes = [box for _, box in scene]
        assert len(boxes) == len(studio.draw_list().views[0].labels)
        assert not any(a.overlaps(b) for a, b in combinations([*boxes, overlay[-1][1]], 2))
        assert all(0 <= box.left <= 608 - box.width and 0 <= box.top <= 585 - box.height for box in boxes)
