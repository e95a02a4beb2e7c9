# SPDX-License-Identifier: GPL-3.0-or-later
"""The module leaves the process as it found it, and lets it end."""

import os

import numpy as np
import pytest
from gnuradio import alphamu

from .rig import python, selective_fader

FADE = "from gnuradio import alphamu; print(alphamu.Fader(2.4, 1.3, 0.1).gains(9).tobytes().hex())"
PLAN = "from gnuradio import fft; fft.fft_vcc(4096, False, [], False, 1)"


def test_fftw_wisdom_and_seeds_do_not_depend_on_the_order_of_imports(tmp_path):
    def wisdom_and_output(*steps):
        home = {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
        done = python("\n".join(steps), env=os.environ | home)
        assert (done.returncode, done.stderr) == (0, "")
        [file] = [path for path in tmp_path.rglob("*fftw_wisdom") if path.is_file()]
        return sorted(file.read_text().splitlines()), done.stdout.strip()

    alone, _ = wisdom_and_output(PLAN)
    gains = alphamu.Fader(2.4, 1.3, 0.1).gains(9).tobytes().hex()
    assert wisdom_and_output(FADE, PLAN) == (alone, gains)
    assert wisdom_and_output(PLAN, FADE) == (alone, gains)


@pytest.mark.parametrize(
    "call",
    ["block.set_mu(1 + k % 7)", "block.update(samp_rate=1 + k % 2)", "fader.gains(20000)"],
)
def test_a_daemon_thread_in_a_call_does_not_spoil_the_exit(call):
    done = python(f"""
        import itertools, threading, time
        from gnuradio import alphamu
        block, fader = alphamu.fading_channel_cc(2, 1, 0.01), alphamu.Fader(2, 1, 0.01)
        def work():
            for k in itertools.count():
                {call}
        for _ in range(3):
            threading.Thread(target=work, daemon=True).start()
        class Lingering:
            def __del__(self, sleep=time.sleep):
                sleep(0.1)  # so that the threads return while Python is shutting down
        last = Lingering()
        time.sleep(0.05)
    """)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("make", [alphamu.Fader, selective_fader])
def test_denormals_are_flushed_inside_and_only_inside(make):
    tiny = np.full(1000, 1e-40, np.complex64)
    assert not make(2, 1, 0.01).apply(tiny).any()
    assert (tiny * np.float32(2)).view(np.int32).any()


def test_a_forked_process_can_use_and_drop_a_channel_with_threads():
    done = python("""
        import os, numpy as np
        from gnuradio import alphamu
        shared, alone = (alphamu.MimoFader(2, 1, 1e-4, threads=n) for n in (2, 1))
        x = np.ones((2, 20000))
        if os.fork() == 0:
            same = np.array_equal(shared.apply(x), alone.apply(x))
            del shared
            os._exit(0 if same else 1)
        print(os.wait()[1])
    """)
    assert done.stdout == "0\n", done.stderr
