from refinecheck.model.day import Job
from refinecheck.rules.executability import cell_of


def test_a_job_takes_its_size_from_fulfillment_or_from_accessories_produced():
    assert cell_of(Job("order", "O1", "red", 5), 2) == ("fulfillment", "O1", 2)
    assert cell_of(Job("accessory", "red", "ring", 5), 2) == ("produced", "red", 2)
