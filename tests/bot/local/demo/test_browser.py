"""The demo as a visitor plays it, in Chromium."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest

from geo.pictures import Frame
from geo.place import Point
from tests.browser import open_page

expect = pytest.importorskip("playwright.async_api").expect
expect.set_options(timeout=60_000)


class Screen:
    def __init__(self, page, name):
        self.page = page
        self.root = page.get_by_role("region", name=f"{name}'s phone")
        self.messages = self.root.get_by_role("article")

    async def type(self, text):
        await self.root.get_by_role("textbox").fill(text)
        await self.page.keyboard.press("Enter")

    async def tap(self, *labels):
        for label in labels:
            await self.root.get_by_role("button", name=label, exact=True).last.click()

    async def reads(self, text):
        await expect(self.messages.filter(has_text=text).last).to_be_attached()


async def begin(page, url, name="Alex", language="English"):
    await page.goto(url)
    await page.get_by_label("Your first name").fill(name)
    await page.get_by_label("language").select_option(label=language)
    await page.get_by_role("button", name="Start").click()
    return Screen(page, name)


def frame_of(request):
    """The frame of the map picture that the page asks for."""
    view = {name: float(value) for name, value in parse_qsl(urlsplit(request.url).query)}
    return Frame(Point(view["lat"], view["lon"]), view["scale"], view["width"], view["height"])


async def jump(page, label):
    await page.get_by_role("button", name=label).click()


async def test_a_driver_registers_agrees_once_and_drives(page, url, demo):
    alex = await begin(page, url)
    await alex.tap("I drive", "2", demo.examples.home.text, demo.examples.work.text)
    await alex.tap("Mon–Fri", "08:30", "17:00", "20 min")
    await expect(page.get_by_role("status")).to_contain_text("You have an offer")
    await alex.tap("Accept")

    await expect(page.get_by_role("status")).to_contain_text("confirmed")
    route = alex.messages.filter(has_text="you drive").last.get_by_role("img")
    await expect(route).to_have_js_property("naturalWidth", 800)
    await expect(page.get_by_role("region").last).to_contain_text("you ride with Alex")

    await alex.tap("Add to calendar")
    async with page.expect_download() as download:
        await alex.root.get_by_role("link", name=".ics").click()
    assert (await (await download.value).path()).read_text().startswith("BEGIN:VCALENDAR")

    await jump(page, "Reminder")
    await alex.reads("You leave at")
    await expect(alex.root.get_by_role("button", name="Pinned")).to_be_visible()
    await jump(page, "The drive")
    await expect(page.get_by_role("region").last).to_contain_text("Live location")
    await jump(page, "After the ride")
    await alex.reads("again?")
    await alex.tap("Commands")
    await alex.root.get_by_role("button", name="/balance").click()
    await alex.reads("owes you")

    await page.get_by_role("navigation").get_by_text("Organiser").click()
    await expect(Screen(page, "Organiser").root).to_contain_text("Members")


async def test_on_a_small_screen_a_passenger_pins_places_and_takes_over_a_neighbour(url, demo):
    async with open_page(viewport={"width": 360, "height": 640}) as page:
        visitor = await begin(page, url, "<b>Zoë")
        await visitor.reads("Hello, <b>Zoë!")
        await visitor.tap("I ride")
        for step, x in ((2, 80), (3, 250)):
            await visitor.reads(f"Step {step}")
            await visitor.tap("Send a pin")
            await page.get_by_role("application").click(position={"x": x, "y": 200})
            await page.get_by_role("button", name="Send pin").click()
        await visitor.tap("Mon–Fri", "09:00", "17:30", "20 min")
        await visitor.reads("a seat in")
        driver = re.search(r"a seat in (\w+)’s car", await visitor.root.inner_text())[1]
        await visitor.tap("Accept")
        await expect(page.get_by_role("status")).to_contain_text("confirmed")

        await page.get_by_role("button", name="Phones").click()
        await page.get_by_role("button", name=driver).click()
        await expect(Screen(page, driver).root).to_contain_text("Generated")
        await Screen(page, driver).tap("Skip this day")

        await Screen(page, driver).reads("not taking anyone")
        assert await page.evaluate("document.documentElement.scrollWidth") == 360

    sent = [message.attachment for message in demo.visitors[0].chat.messages]
    home, work = (it["location"] for it in sent if "location" in it)
    _, west, _, east = demo.env.map.bounds
    assert west < home["longitude"] < (west + east) / 2 < work["longitude"] < east


async def test_a_pin_is_sent_from_where_the_picture_shows_it_after_a_drag_and_a_zoom(page, url, demo):
    visitor = await begin(page, url)
    await visitor.tap("I ride")
    await visitor.reads("Step 2")
    async with page.expect_request("**/map.jpg?*") as whole_map:
        await visitor.tap("Send a pin")
    before = frame_of(await whole_map.value)
    box = await page.get_by_role("application").bounding_box()
    left, top, sharpness = box["x"], box["y"], before.width / box["width"]

    await page.mouse.move(left + 300, top + 200)
    await page.mouse.down()
    await page.mouse.move(left + 380, top + 260, steps=2)
    await page.mouse.up()
    await expect(page.get_by_role("button", name="Send pin")).to_be_disabled()
    await page.mouse.click(left + 380, top + 260)
    async with page.expect_request(
        lambda request: (
            "map.jpg" in request.url and frame_of(request).metres_per_pixel < 0.6 * before.metres_per_pixel
        )
    ) as zoomed:
        await page.get_by_role("button", name="Zoom in").click()
    await page.get_by_role("button", name="Send pin").click()
    await visitor.reads("Step 3")

    (pin,) = (
        it.attachment["location"] for it in demo.visitors[0].chat.messages if "location" in it.attachment
    )
    point, after = (pin["latitude"], pin["longitude"]), frame_of(await zoomed.value)
    assert before.pixels(point) / sharpness == pytest.approx((300, 200), abs=1.5)
    assert after.pixels(point) / sharpness == pytest.approx((380, 260), abs=1.5)


async def test_the_organiser_turns_a_survey_into_a_member(page, url):
    await begin(page, url)
    await page.get_by_role("button", name="Organiser").click()
    organiser = Screen(page, "Organiser")

    await organiser.tap("Send a generated staff survey", "Make the links", "Open one of its links")

    await expect(page.get_by_role("button", name="Join", exact=True)).to_be_visible()
