from types import SimpleNamespace

from numba.core import event

from hideseek.runtime import budget_clock, clock, kernel


def test_overlapping_pauses_are_left_out_once(monkeypatch):
    time = SimpleNamespace(now=100.0, monotonic=lambda: time.now)
    monkeypatch.setattr(clock, "time", time)
    read = clock.PausableClock()
    readings = []
    for step in (read.pause, read.pause, read.resume, read.resume, read.pause, read.resume):
        step()
        time.now += 1
        readings.append(read())
    assert readings == [100, 100, 100, 101, 101, 102]


def test_the_clock_stands_still_while_a_kernel_is_compiled():
    readings = []

    class Reading(event.Listener):
        def on_start(self, _):
            readings.append(budget_clock())

        on_end = on_start

    namespace = {}
    exec(compile("def halve(x): return x / 2", "no-such-file.py", "exec"), namespace)
    with event.install_listener("numba:compile", Reading()):
        assert kernel(namespace["halve"])(3) == 1.5
    assert len(readings) >= 2
    assert len(set(readings)) == 1
    assert budget_clock() > readings[0]
