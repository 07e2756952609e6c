"""Tables line up, and are folded only to fit a terminal."""

import sys

import pytest

from service.cli.output import print_table


@pytest.fixture
def printed(capsys, monkeypatch):
    def lines(terminal, columns):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
        monkeypatch.setenv("COLUMNS", str(columns))
        print_table(["Node", "Score"], [["東京都の北", 1234.5], ["[b]\x1b", None]])
        return capsys.readouterr().out.splitlines()

    return lines


@pytest.mark.parametrize(("terminal", "columns"), [(False, 5), (True, 20)])
def test_text_is_on_the_left_and_numbers_on_the_right(printed, terminal, columns):
    assert printed(terminal, columns) == [
        "Node           Score",
        "────────────────────",
        "東京都の北   1,234.5",
        "[b]\\x1b            -",
    ]


def test_a_narrow_terminal_loses_nothing(printed):
    lines = printed(terminal=True, columns=18)
    assert [line.split() for line in lines[2:]] == [
        ["東京都の", "1,234.5"],
        ["北"],
        ["[b]\\x1b", "-"],
    ]
