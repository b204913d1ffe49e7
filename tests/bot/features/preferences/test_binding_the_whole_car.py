from tests.bot.features.steps import has_offer, on_sqlite_only, prefer
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_on_route,
)

pytestmark = on_sqlite_only


async def state(phone, detail, answer):
    await choose(phone, "/profile", "About me", detail)
    await phone.send(answer)


async def test_a_passengers_same_gender_only_binds_the_driver_and_the_other_passengers(town):
    driver, woman, man = await town.register(a_driver(), living_on_route(), living_further_on(name="Bo"))
    await choose(woman, "/profile", "Preferences", "Same gender only", "Yes", "Female")
    for phone in (driver, man):
        await state(phone, "Gender", "Male")

    await ask(woman)
    assert "Preferences rule out" in woman.last_message.text
    await state(driver, "Gender", "Female")
    await accept(driver, woman)
    await ask(man)

    assert "No car" in man.last_message.text


async def test_an_age_range_binds_the_driver_and_the_other_passengers(town):
    driver, choosy, other = await town.register(a_driver(), living_on_route(), living_further_on())
    await prefer(choosy, "Age range", "25-50")
    for phone in (driver, other):
        await state(phone, "Age", "51")

    await ask(choosy)
    assert "Preferences rule out" in choosy.last_message.text
    await state(driver, "Age", "50")
    await accept(driver, choosy)
    await ask(other)
    assert "No car" in other.last_message.text
    await state(other, "Age", "25")

    assert has_offer(other)


async def test_an_unstated_age_is_left_out_of_restricted_cars_only(town):
    strict, unstated = await town.register(a_driver(), living_on_route())
    await prefer(strict, "Age range", "18-99")

    await ask(unstated)
    assert "Preferences rule out" in unstated.last_message.text
    await town.register(a_driver(name="Eve"))

    await drivers_accept(unstated)
    assert "a seat in Eve’s car" in unstated.last_message.text


async def test_a_passengers_pickup_area_binds_the_driver_and_the_other_passengers(town):
    driver, choosy, across_the_river = await town.register(
        a_driver(), living_on_route(), living_further_on(home="Alderford General Hospital")
    )
    await prefer(choosy, "Pickup area", "Near a road or place", "Town Hall", "1")

    await ask(choosy)
    assert "No car" in choosy.last_message.text
    await choose(driver, "/profile", "Home")
    await driver.send("Market Square")
    await accept(driver, choosy)
    await ask(across_the_river)
    assert "No car" in across_the_river.last_message.text
    await prefer(choosy, "Pickup area", "Anywhere")
    await ask(across_the_river)

    assert has_offer(across_the_river)
