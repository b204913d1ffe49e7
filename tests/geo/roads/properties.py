"""What holds for the tables and routes of more than one source."""

from geo.sphere import metres_between


def assert_metric(cost):
    assert not cost.diagonal().any()
    assert (cost >= 0).all()
    for via in range(len(cost)):
        assert (cost <= cost[:, via, None] + cost[via]).all()


def length(line):
    return metres_between(line[:-1], line[1:]).sum()
