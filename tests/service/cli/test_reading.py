"""What the commands say of the files that they read."""

from pathlib import Path

import pytest

OVERRIDE = "\u202e"


def test_a_quick_look_that_fails_still_shows_how_the_files_were_read(run_command):
    Path("net.csv").write_text("from,to\nann,bo\nBo,cy\n")
    Path("cases.csv").write_text("id,age\nann,30\ncy,40\n")
    done = run_command("locate", "./net.csv", "--file", "cases.csv")
    assert done.code
    assert "`merge_ids`" in done.err
    assert '"age"' in done.err


@pytest.mark.parametrize("arguments", [(), ("--json",), (f"x{OVERRIDE}",)])
def test_no_id_turns_the_terminal_s_text_around(run_command, arguments):
    Path("net.csv").write_text(f"from,to\nann,b{OVERRIDE}o\nb{OVERRIDE}o,cy\n", "utf-8")
    done = run_command("locate", "./net.csv", "ann", "cy", *arguments)
    assert OVERRIDE not in done.out + done.err
    assert r"\u202e" in done.out + done.err
    if "--json" in arguments:
        assert done.json()["centers"] == [f"b{OVERRIDE}o"]
