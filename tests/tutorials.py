"""The tutorials' steps, done with real widgets. Each function is one section, or the steps up to a picture.

tests/ui/test_tutorials.py checks what they show, and tests/pictures.py takes the pictures. They save their
files in the current folder, under the names that the dialogs suggest.
"""

WINDOW_SIZE = (1280, 720)
SENSOR = "0.2074 -0.2950 -0.4978 0.7888"  # In ROS: roll 40°, pitch -15°, yaw -70°.
SECOND_SENSOR = "0.0381 0.1893 0.2393 0.9515"  # Roll 10°, pitch 20°, yaw 30°.
# Those two in Unity, each followed by a local turn of 90° about y.
TURNED_MODEL = "-0.0619 0.9097 -0.3552 0.2058"
SECOND_TURNED_MODEL = "0.1608 0.5036 0.1069 0.8421"


def accept_file_name(app):
    app.press("Enter")
    app.rest()


# docs/tutorial-lecture.md


def borrow_steps(app):
    app.click("tab Lessons", "tab Build")
    app.fill("lecture title", "Three rings")
    app.click("lesson", "lesson 7", "add 3", "add 4")


def add_own_view(app):
    app.click("tab Inspect")
    for turn, degrees in enumerate(("50", "90", "20")):
        app.enter(f"euler {turn}", degrees)
    app.click("File", "Add this view to the lecture…", "Add and edit")
    app.fill("step title", "Only the difference counts")
    app.fill("step text", "Which angle has the cosine 0.866?")
    app.fill("step answer", "It is $50 - 20 = 30$ degrees.")
    app.fill("step notes", "Let them guess first.")


def add_question_and_save(app):
    app.click("mode add", "add 8", "mode order")
    app.press("Ctrl+S")
    accept_file_name(app)


def present(app):
    """Go as far as the second step's answer."""
    app.click("step 1")
    app.press("P")
    for _ in range(4):
        app.press("Right_Arrow")
        if app.page.playhead.playing:
            app.page.seek(app.page.duration)  # In place of waiting.
    app.rest()


def show_note(app):
    app.press("Right_Arrow", "N")


def print_worksheet(app):
    app.press("N", "Escape")
    # The menu item and its icon have one name, by which the driver finds the icon.
    app.click("Hand out…", "Worksheet", "Choose a file…")
    accept_file_name(app)
    while app.ui.dialog:
        app.step()


def do_homework(app):
    app.click("File", "Do as homework")
    app.enter("name", "Ada")
    app.write("125")
    app.press("Ctrl+S")
    accept_file_name(app)


def mark_homework(app):
    app.click("tab Marks")
    app.choose_file("ada-three-rings.json", "Mark a folder…")
    app.rest()
    app.click("student 1")


# docs/tutorial-camera.md


def choose_rig_and_world(app):
    app.click("tab Camera", "shoulder", "world", "world 1")


def change_a_copy(app):
    app.click("compare")
    app.enter("arm", "5")
    app.click("stage damping")
    app.enter("damping_depth", "300")


def replay_with_plots(app):
    app.click("Stages", "Plots and instruments")
    app.click("plot yaw", "plot pitch", "plot roll", "plot drift", "plot lag", "plot arm length")
    app.click("Plots and instruments", "take", "take 6")


def pause_replay(app, seconds):
    app.page.seek(seconds)
    app.step()
    while "Working out" in "".join(app.labels):
        app.step()


def export_for_godot(app):
    app.click("Take it to an engine", "engine is Godot 4", "save for engine")
    accept_file_name(app)


# docs/tutorial-diagnose.md


def paste_sensor(app):
    app.click("system", "ROS")
    app.paste(SENSOR)
    app.rest()


def show_in_unity(app):
    app.click("system", "Unity")


def diagnose_axes(app):
    app.click("tab Diagnose", "got system", "got system 6", "wanted system", "wanted system 9")
    app.paste(SENSOR)
    app.paste(SENSOR)


def diagnose_one_pair(app):
    app.click("Clear")
    app.paste(TURNED_MODEL)
    app.paste(SENSOR)


def diagnose_two_pairs(app):
    app.paste(SECOND_TURNED_MODEL)
    app.paste(SECOND_SENSOR)


def find_sign_flip(app):
    app.click("tab Recordings", "Open an example")
    app.rest()
    app.click("next sign_flips")


def save_log_for_unity(app):
    app.click("system", "Unity", "write 0")
    accept_file_name(app)
