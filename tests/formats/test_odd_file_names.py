"""A file that names another file, by a name that no file is likely to have."""

import json
from urllib.parse import quote

import pytest

from quatlab.errors import InputError
from quatlab.formats.recovery import Recovery
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now, start_recovering
from tests import fuzz_examples, model_samples
from tests.commands import assert_one_sentence, quatlab

ODD_NAMES = {"newline": "a\nb", "return": "a\rb", "escape": "a\x1b[2Jb", "null": "a\0b", "long": "a" * 400}


def gltf_naming(name):
    model = json.loads(model_samples.arm().text())
    model["buffers"][0]["uri"] = quote(name)
    return json.dumps(model).encode()


def bag_index_naming(name):
    return fuzz_examples.BAG_INDEX.replace(b"run.mcap", name.encode())


def assert_printable_refusal(refusal):
    assert str(refusal.value).isprintable(), repr(str(refusal.value))


@pytest.mark.parametrize("name", ODD_NAMES.values(), ids=ODD_NAMES)
class TestOddNames:
    def test_the_set_of_a_homework_backup(self, tmp_path, name):
        backup = tmp_path / "backup.json"
        backup.write_text(json.dumps({**json.loads(fuzz_examples.HOMEWORK_BACKUP), "set": f"{name}.toml"}))
        application = Application()
        with pytest.raises(InputError) as refusal:
            start_recovering(application, Recovery(backup, "homework"))
            application.state.jobs.finish()
        assert_printable_refusal(refusal)

    @pytest.mark.parametrize(
        ("file_name", "content"), [("model.gltf", gltf_naming), ("metadata.yaml", bag_index_naming)]
    )
    def test_a_part_that_is_needed(self, tmp_path, name, file_name, content):
        (tmp_path / file_name).write_bytes(content(name))
        with pytest.raises(InputError) as refusal:
            open_now(Application(), tmp_path / file_name)
        assert_printable_refusal(refusal)

    def test_a_model_opens_without_its_materials(self, tmp_path, name):
        path = tmp_path / "model.obj"
        path.write_bytes(fuzz_examples.OBJ.replace(b"model.mtl", name.encode()))
        application = Application()
        open_now(application, path)
        assert application.state.document.objects[-1].model.path == path
        (message,) = application.state.messages
        assert "Not found beside the model" in message
        assert message.isprintable()


def test_a_command_names_a_missing_file_on_one_line():
    assert_one_sentence(quatlab("log", "a\nb.csv"), 2, "a?b.csv")
