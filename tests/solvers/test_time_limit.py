import math
from functools import partial

import pytest

from refinecheck import InputError, audit, plan, repair
from tests.support import envelope, instance

JOBS = {
    "audit": partial(audit, instance(), envelope()),
    "plan": partial(plan, instance()),
    "repair": partial(repair, instance(), envelope()),
}


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("seconds", [-1, -math.inf, math.nan])
def test_a_time_limit_that_is_no_length_of_time_is_bad_input(job, seconds):
    with pytest.raises(InputError, match=f"zero or more: {seconds}"):
        JOBS[job](time_limit=seconds)


def test_only_planning_needs_a_limit_that_ends():
    assert JOBS["audit"](time_limit=math.inf).verdict == "executable"
    assert JOBS["repair"](time_limit=math.inf).status == "unchanged"
    with pytest.raises(InputError, match="finite time limit"):
        JOBS["plan"](time_limit=math.inf)
