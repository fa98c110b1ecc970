"""Converts the progress in version 1 settings, which has steps' numbers, to steps' ids."""

# The id that each shipped step of that time has now, in the order of its number then. One that has moved to
# another lesson is named with that lesson.
VERSION_1_STEPS = {
    "handedness": "right-hand-rule two-hands same-numbers which-way-up climb",
    "axis-angle": "one-turn split rodrigues how-many find-the-turn",
    "order": "two-books small-turns one-axis two-turns",
    "local-world": "which-side why-local reversed one-press",
    "gimbal-lock": "yaw-pitch-roll sandwich/euler-angles rings vertical not-locked undo-a-yaw",
    "algebra": "complex three-roots one-rule scalar-and-vector conjugate make-minus-k",
    "sandwich": "one-side both-sides half-angle reading send-it-home",
    "double-cover": "minus-q whole-turn belt-360 belt-720 mobius other-quaternion",
    "hypersphere": "circle hypersphere left right two-screws slide",
    "matrix": "columns entries three-matrices not-unit cost read-a-matrix",
    "left-right": "left right commute product storage keep-one-home",
    "column-major": "by-columns by-rows translation which-float",
    "pivot": "no-centre there-and-back one-matrix find-the-centre",
    "roots": "square-root many-roots binary exp-and-log build",
    "interpolation": "chord-or-arc race short-way how-late",
    "drift": "never-one both-forms repair mend-it",
    "cube": "twenty-four numbers faces-corners-edges corner-turn",
    "fps-camera": "nod-and-swivel local-yaw world-pitch square wire-it-up",
}


def progress_by_id(progress: dict[str, list[int]]) -> dict[str, list[str]]:
    """The same progress, by ids. In a user's own lesson, a step's id is its number unless it is given one."""
    done: dict[str, set[str]] = {}
    for lesson_id, numbers in progress.items():
        names = dict(enumerate(VERSION_1_STEPS.get(lesson_id, "").split(), 1))
        for number in numbers:
            other_lesson, _, step_id = names.get(number, str(number)).rpartition("/")
            done.setdefault(other_lesson or lesson_id, set()).add(step_id)
    return {lesson_id: sorted(step_ids) for lesson_id, step_ids in done.items()}
