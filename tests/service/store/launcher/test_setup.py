"""Ports, sizes, stale files and the class archive: all that needs no running Neo4j."""

import os
import socket
import zipfile

import pytest

from hideseek.errors import SetupError
from hideseek.runtime.progress import silent
from service.store.launcher import LocalServer, data, quick_start
from service.store.launcher.home import Home, State
from service.store.launcher.settings import checked_size, choose_ports


def test_ports_are_taken_in_order_of_preference_and_differ():
    first, second = choose_ports([], [])
    assert choose_ports([0, first, second], [first, second]) == (first, second)
    with socket.create_server(("127.0.0.1", first)):
        bolt, http = choose_ports([first, second], [first])
    assert bolt == second
    assert http not in (first, second)


@pytest.mark.parametrize(("size", "expected"), [("2g", "2g"), ("512M", "512m"), ("4 GiB", "4g")])
def test_sizes_are_normalised(size, expected):
    assert checked_size("heap", size) == expected


@pytest.mark.parametrize("size", ["", "lots", "2", "0g", "1.5g", "1g\nserver.https.enabled=true"])
def test_a_bad_size_is_refused(tmp_path, size):
    with pytest.raises(SetupError, match="page cache size cannot be"):
        LocalServer(tmp_path, page_cache=size)


def test_asking_about_an_unused_home_creates_nothing(tmp_path):
    server = LocalServer(tmp_path / "home")
    assert server.status() is None
    assert server.stop() is False
    assert not (tmp_path / "home").exists()


def test_a_home_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(SetupError, match="HIDESEEK_HOME"):
        LocalServer(tmp_path / "file" / "home", ports=(0, 0)).start()


def test_a_stale_pid_that_now_names_another_process_is_left_alone(tmp_path):
    home = Home(tmp_path)
    home.create()
    home.write_state(State("ready", pid=os.getpid()))
    home.pin.touch()
    server = LocalServer(tmp_path)
    assert server.status() is None
    assert server.stop() is False


@pytest.mark.parametrize("content", [b"", b"\xff\x00", b"[1]", b'{"unknown": 1}'])
def test_a_damaged_state_file_counts_as_stopped(tmp_path, content):
    home = Home(tmp_path)
    home.create()
    (home.run / "state.json").write_bytes(content)
    assert home.read_state() == State()


def test_only_the_stores_of_an_unfinished_first_start_are_discarded(tmp_path):
    home = Home(tmp_path)
    store = home.data / "databases" / "neo4j"
    data.prepare(home)
    store.mkdir(parents=True)
    data.prepare(home)
    assert not store.exists()

    data.discard_unfinished(home)
    store.mkdir()  # A backup, restored after the cut start.
    data.prepare(home)
    data.discard_unfinished(home)
    assert store.exists()


def test_a_class_list_is_kept_only_after_a_query_and_without_unreadable_lines(tmp_path):
    recorded, kept = tmp_path / "recorded", tmp_path / "kept"
    recorded.write_text("java/lang/Object\n")
    quick_start.keep_class_list(recorded, kept)
    assert not kept.exists()

    good = f"java/lang/Object\n{quick_start._LOADED_BY_ANY_QUERY}\n"
    recorded.write_text(good + "x" * 5000 + "\njava/lang/Cu")
    quick_start.keep_class_list(recorded, kept)
    assert kept.read_text() == good


@pytest.fixture
def signed_jar(tmp_path):
    with zipfile.ZipFile(tmp_path / "signed.jar", "w") as jar:
        jar.writestr("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\r\n\r\nName: a\r\n\r\n")
        jar.writestr("META-INF/SIGNER.SF", "")
        jar.writestr("a", "content")
    return tmp_path / "signed.jar"


@pytest.mark.slow
def test_the_archive_is_built_from_the_first_runs_list_and_again_after_damage(signed_jar, tmp_path):
    first = quick_start.prepare([signed_jar], tmp_path, silent)
    assert (first.jars, first.options) == ([signed_jar], ())
    (tmp_path / first.class_list).write_text("java/lang/Object\n")

    second = quick_start.prepare([signed_jar], tmp_path, silent)
    assert second.options[0].startswith("-XX:SharedArchiveFile=")
    assert second.class_list is None

    second.jars[0].write_bytes(b"damaged")
    assert quick_start.prepare([signed_jar], tmp_path, silent) == second
    with zipfile.ZipFile(second.jars[0]) as copy:
        assert copy.namelist() == ["META-INF/MANIFEST.MF", "a"]


@pytest.mark.slow
def test_an_archive_that_cannot_be_built_is_done_without_and_not_tried_again(signed_jar, tmp_path):
    class_list = quick_start.prepare([signed_jar], tmp_path, silent).class_list
    (tmp_path / class_list).write_text("x" * 5000 + "\n")
    plain = quick_start.Launch([signed_jar])
    assert quick_start.prepare([signed_jar], tmp_path, silent) == plain
    assert quick_start.prepare([signed_jar], tmp_path, lambda *_: pytest.fail("built")) == plain
