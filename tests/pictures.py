"""Remakes every picture in the docs: `python -m tests.pictures`."""

import random
import tempfile
from contextlib import closing
from pathlib import Path

from quatlab import Quaternion, cli
from quatlab.cameras.experiment import Camera, Display, Experiment
from quatlab.cameras.path import CameraPath, Key
from quatlab.cameras.pose import Pose
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.formats.answers import Answers, save_answers
from quatlab.formats.scenes import save_scene
from quatlab.formats.settings import Settings
from quatlab.lessons.drafts import Draft
from quatlab.lessons.loading import shipped_lesson
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.questions.writing import answer_text
from quatlab.render.offscreen import offscreen_context
from quatlab.scene.document import Document
from quatlab.scene.saved import SavedScene
from quatlab.shell.headless import HeadlessInterface
from quatlab.state.app_state import AppState
from quatlab.workspaces.application import Application
from tests.driven_pictures import save_driven_pictures

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "docs" / "images"
SYSTEMS_LESSON = """
version = 1
[[step]]
title = "The same airplane, on each system's axes"
camera = [-140, -22, 7.4]
views = [
  { caption = "OpenGL: RUB", system = "opengl" },
  { caption = "Unity: RUF", system = "unity" },
  { caption = "ROS: FLU", system = "ros" },
  { caption = "Unreal: FRU", system = "unreal" },
]
show = [{ visual = "model" }]
[[step]]
title = "+100° about y"
views = [{ caption = "OpenGL: right-handed" }, { caption = "Unity: left-handed", system = "unity" }]
show = [{ visual = "hand", axis = "j" }, { visual = "turn", axis = "j", angle = "100°", name = "" }]
"""
RENDER_ARGUMENTS = {
    "inspect.png": "--ui --size 1440x810",
    "diagnose.png": "--ui --size 1280x720 --page diagnose",
    "steps.png": "--ui --size 1280x720 --page steps",
    "lessons.png": "--size 1200x720 --page library",
    "derivation.png": "--ui --size 1280x720 --lesson sandwich --step 4",
    "cameras.png": "--ui --size 1280x720 {cameras} --time 27.3",
    "path.png": "--ui --size 1280x720 {cameras} --page path --time 4",
    "log.png": "--ui --size 1280x720 {assets}/logs/flight.csv --time 4.4",
    "gimbal-lock.gif": "--size 720x400 --lesson gimbal-lock --step 4 --words",
    "systems.png": "--size 1000x760 --lesson {lesson} --step 1",
    "hands.png": "--size 1000x480 --lesson {lesson} --step 2",
}


def save_camera_scene(path):
    """Save two shoulder cameras on the course's tour, and a path through it."""
    views = ((0, 9, 3, 9, 35), (3, -3, 2, 0, 5), (6, 0, 1.6, -7, 0), (9, 0, 1.4, -15, 0))
    keys = (
        Key(time, Pose((x, y, z), Quaternion.from_axis_angle((0, 1, 0), yaw, degrees=True), 8))
        for time, x, y, z, yaw in views
    )
    longer = RIGS["shoulder"].with_value("arm", 5).with_value("damping_depth", 0.3)
    experiment = Experiment(
        cameras=(Camera(RIGS["shoulder"]), Camera(longer)),
        world="course",
        playing="A walk round the course",
        path=CameraPath(tuple(keys)),
        display=Display(dial=False, plotted=("speed", "lag", "time hidden", "arm length")),
    )
    save_scene(SavedScene(Document(experiment=experiment), "fly"), path)


def save_gpu_picture():
    """Save the window with the matrix and test point sections open, which no flag can ask for."""
    sections = {"test point": True, "matrix": True, "euler": False, "axis": False}
    application = Application(AppState(settings=Settings(start_card=False, sections=sections)))
    with offscreen_context() as gl, closing(HeadlessInterface(gl, application, (1280, 720))) as interface:
        interface.picture().save(FOLDER / "gpu.png", optimize=True)


def save_teaching_pictures(scratch):
    """Save the Build page, a wrong answer, and the marks of a class that is made up here."""
    application = Application()
    lesson = shipped_lesson("sandwich")
    build = application.page_named("build")
    build.begin(Draft.from_shipped("first-lecture"), index=16)
    build.mode = "edit"

    page = application.page_named("lesson")
    page.begin(lesson, step_index=lesson.steps.index(lesson.question_steps[0]))
    page.type_answer(answer_text(page.variant, page.variant.key * page.variant.key))
    page.check_answer()

    rng = random.Random(0)
    paths = [Path(scratch, f"student-{number}.json") for number in range(1, 25)]
    for number, path in enumerate(paths, 1):
        texts = {}
        for step in lesson.question_steps:
            variant = draw_variant(step, f"Student {number}")
            expressions = [step.question.key] * 4 + [mistake.gives for mistake in step.question.mistakes]
            texts[step.id] = answer_text(variant, variant.answer_from(rng.choice(expressions)))
        save_answers(Answers(f"Student {number}", texts), path)
    marks = application.page_named("marks")
    marks.use_files(paths)
    marks.start_marking()
    application.state.jobs.finish()

    with offscreen_context() as gl, closing(HeadlessInterface(gl, application, (1280, 720))) as interface:
        for page_name, name in (("build", "build"), ("lesson", "question"), ("marks", "marks")):
            application.open(page_name)
            interface.picture().save(FOLDER / f"{name}.png", optimize=True)


def main():
    """Write every picture into docs/images."""
    with tempfile.TemporaryDirectory() as scratch:
        lesson = Path(scratch, "systems.toml")
        lesson.write_text(SYSTEMS_LESSON, "utf-8")
        cameras = Path(scratch, "cameras.json")
        save_camera_scene(cameras)
        for name, template in RENDER_ARGUMENTS.items():
            arguments = [
                part.format(assets=ROOT / "assets", lesson=lesson, cameras=cameras)
                for part in template.split()
            ]
            assert cli.main(["render", *arguments, "--out", str(FOLDER / name)]) == 0
        save_teaching_pictures(scratch)
    save_gpu_picture()
    save_driven_pictures(FOLDER)


if __name__ == "__main__":
    main()
