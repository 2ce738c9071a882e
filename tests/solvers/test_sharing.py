from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.sharing import share_time


def test_a_hard_task_leaves_the_others_their_share_and_then_gets_the_rest(monkeypatch):
    clock, turns = [0], []
    monkeypatch.setattr("time.monotonic", lambda: clock[0])

    def work(needs, share):
        turns.append((needs, share.seconds_left))
        done = needs <= share.seconds_left
        clock[0] += min(needs, share.seconds_left)
        return done

    results = share_time([35, 1, 1, 1], work, Deadline.after(60), unfinished=lambda done: not done)
    assert results == [True] * 4
    assert (turns[0], turns[-1]) == ((35, 15), (35, 42))
