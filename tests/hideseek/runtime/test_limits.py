import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import pytest

from hideseek.errors import OverloadedError, TooLargeError
from hideseek.runtime import (
    Cancelled,
    MemoryBudget,
    cancelled_by,
    check_deadline,
    claim_memory,
    temporary_claims,
)
from tests.serving import PATIENCE

MIB = 2**20


def test_claims_add_up_and_end_with_their_block():
    claim_memory(2**70, "work outside a budget")
    budget = MemoryBudget(100 * MIB)
    with budget.work():
        claim_memory(30 * MIB, "a table")
        with temporary_claims():
            claim_memory(70 * MIB, "a sort")
            assert budget.free == 0
        with pytest.raises(TooLargeError, match=r"A sort needs about 101\.0 MiB.*100\.0 MiB"):
            claim_memory(71 * MIB, "a sort")
        with pytest.raises(TooLargeError):
            claim_memory(float("inf"), "a sort")
        assert budget.free == 70 * MIB
    assert budget.free == budget.total


def test_a_worker_thread_shares_the_claims_and_the_signal():
    budget, signal = MemoryBudget(100), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        with budget.work(), cancelled_by(signal):
            context = copy_context()
        with budget.work():
            pool.submit(copy_context().run, claim_memory, 40, "a part").result()
            assert budget.free == 60
        pool.submit(context.run, claim_memory, 40, "a straggler").result()
        assert budget.free == 100
        signal.set()
        with pytest.raises(Cancelled):
            pool.submit(context.run, check_deadline).result()
    check_deadline()


def claim(budget, size):
    with budget.work():
        claim_memory(size, "a table")
        return budget.free


def test_a_claim_waits_for_others_to_end():
    budget = MemoryBudget(100, patience=PATIENCE)
    with ThreadPoolExecutor(1) as pool:
        with budget.work():
            claim_memory(60, "a table")
            waiting = pool.submit(claim, budget, 70)
            time.sleep(0.05)
            assert not waiting.done()
        assert waiting.result() == 30


def test_waiting_ends_with_patience_or_with_the_client():
    budget, gone = MemoryBudget(100, patience=0.01), threading.Event()
    with budget.work():
        claim_memory(60, "a table")
        with pytest.raises(OverloadedError, match="HIDESEEK_MEMORY_BYTES"):
            claim(budget, 70)
        gone.set()
        with cancelled_by(gone), pytest.raises(Cancelled):
            claim(budget, 70)


def test_of_works_that_wait_for_each_other_the_first_finishes():
    budget, all_hold = MemoryBudget(100, patience=PATIENCE), threading.Barrier(4)
    turns = [threading.Event() for _ in range(5)]

    def grow(turn):
        turns[turn].wait()
        with budget.work():
            turns[turn + 1].set()
            claim_memory(25, "a start")
            all_hold.wait()
            claim_memory(75, "the rest")

    turns[0].set()
    with ThreadPoolExecutor(4) as pool:
        errors = [f.exception(PATIENCE) for f in [pool.submit(grow, turn) for turn in range(4)]]
    assert [type(error) for error in errors] == [type(None), *[OverloadedError] * 3]
    assert budget.free == 100
