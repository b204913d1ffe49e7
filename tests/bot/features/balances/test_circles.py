from collections import Counter
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.features.balances.circles import circles
from storage.people import balances
from storage.people.balances import Debt
from tests.bot.features.figures import cents
from tests.bot.town import a_driver, choose, living_further_on, living_on_route


@pytest.fixture
async def circle(town):
    """Dan owes Mei 5.00, who owes Ana 3.00, who owes Dan 4.00."""
    phones = await town.pool(a_driver(), living_on_route(), living_further_on())
    for debtor, creditor, amount in zip(phones, [*phones[1:], phones[0]], (500, 300, 400), strict=True):
        await town.database.commit(partial(balances.charge, debt=Debt(debtor.id, creditor.id, "EUR", amount)))
    return phones


async def test_a_circle_of_three_debts_becomes_two_and_each_member_can_see_why(circle):
    dan, mei, _ = circle

    await dan.send("/balance")
    await mei.send("/balance")

    assert cents(dan.last_message, "You owe Mei Marsh") == 200
    assert cents(dan.last_message, "Ana Archer owes you") == 100
    assert "You owe" not in mei.last_message.text
    assert "took €3.00 off what Dan Drover owes you, and off what you owe Ana Archer" in mei.last_message.text


async def test_a_debt_that_is_said_to_be_paid_stays_out_of_circles(town, circle):
    dan, mei, ana = circle
    await town.database.commit(partial(balances.settle, debt=Debt(ana.id, dan.id, "EUR", 400)))
    await choose(mei, "/balance", "I’ve paid Ana Archer")
    await town.database.commit(partial(balances.charge, debt=Debt(ana.id, dan.id, "EUR", 400)))

    await dan.send("/balance")

    assert cents(dan.last_message, "You owe Mei Marsh") == 500
    await ana.tap("has paid me")
    assert "is settled" in ana.last_message.text


@given(
    st.dictionaries(st.frozensets(st.integers(0, 5), min_size=2, max_size=2), st.integers(-9, 9).filter(bool))
)
def test_cancelling_changes_no_total_raises_no_debt_and_leaves_no_circle(signed):
    owed = {tuple(sorted(pair, reverse=amount < 0)): abs(amount) for pair, amount in signed.items()}
    left = dict(owed)

    for found in circles([Debt(*pair, "EUR", amount) for pair, amount in owed.items()], 0):
        for debt in found:
            left[debt.debtor_id, debt.creditor_id] -= min(it.cents for it in found)

    change = Counter()
    for (debtor, creditor), amount in left.items():
        assert 0 <= amount <= owed[debtor, creditor]
        change.update({debtor: amount - owed[debtor, creditor], creditor: owed[debtor, creditor] - amount})
    assert not any(change.values())
    reached = set()
    for _ in range(6):
        reached |= {
            creditor for (debtor, creditor), amount in left.items() if amount and debtor in {0, *reached}
        }
    assert 0 not in reached
