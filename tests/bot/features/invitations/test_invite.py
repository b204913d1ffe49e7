"""/invite."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import zxingcpp
from PIL import Image

from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, choose, heard, living_on_route, mark, new_community


async def link_of(phone):
    await phone.send("/invite")
    return re.search(r"https://\S+", phone.last_message.text)[0]


async def test_the_link_the_code_and_the_share_button_agree_and_the_inviter_hears_of_a_fit(town):
    inviter = await town.register(living_on_route(link=await new_community(town)))
    link = await link_of(inviter)
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(inviter.last_message.picture)))
    shared = parse_qs(urlsplit(inviter.last_message.links[-1]).query)
    assert [code.text] == shared["url"] == [link] == [await link_of(inviter)]

    told = mark(inviter)
    await town.register(a_driver(name="Nia Night", arrive="22:00", leave="06:00", link=link))
    assert heard(inviter, told) == []

    driver = await town.register(a_driver(link=link))
    assert "You have joined Acme" in driver.messages[0].text
    assert heard(inviter, told) == ["Dan has joined with your link, and could share a car with you."]


@on_sqlite_only
async def test_closing_a_community_to_invitations_ends_the_members_links(town):
    member = await town.register(living_on_route(link=await new_community(town)))
    link = await link_of(member)
    await choose(town.admin, "/admin", "→ Acme", "Settings", "Members may invite", "No")

    await (stranger := town.phone()).open_link(link)
    await member.send("/invite")

    assert "no longer valid" in stranger.last_message.text
    assert "Only the organiser" in member.last_message.text


@on_sqlite_only
async def test_a_link_ends_when_its_member_leaves_and_a_closed_deployment_gives_none(town):
    member, other = await town.register(living_on_route(), a_driver())
    link = await link_of(member)
    await choose(member, "/profile", "Communities", "Leave")
    await (stranger := town.phone()).open_link(link)
    assert "no longer valid" in stranger.last_message.text

    await town.restart(closed=True)
    await other.send("/invite")

    assert "Only the organiser" in other.last_message.text
