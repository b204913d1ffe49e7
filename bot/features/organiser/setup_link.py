"""The link that `carpool init` prints, which makes the first to open it an organiser of everything."""

import hashlib
import hmac
from dataclasses import replace

from bot.core.communities import community_by_id
from bot.core.errors import Refusal, RefusedError
from bot.core.members import save_member
from bot.core.unit_of_work import UnitOfWork
from storage.models.member import Member
from storage.people import communities
from storage.people.communities import EVERYONE

PREFIX = "o-"


async def claim(unit: UnitOfWork, member: Member, code: str) -> Member:
    secret, given = unit.settings.organiser_code, code.removeprefix(PREFIX).encode()
    if secret is None or not hmac.compare_digest(secret.get_secret_value().encode(), given):
        raise RefusedError(Refusal.BAD_INVITATION)
    if member.admin:
        return member
    everyone, used = await community_by_id(unit, EVERYONE), hashlib.sha256(given).hexdigest()
    if everyone.scheme.used_code == used:
        raise RefusedError(Refusal.BAD_INVITATION)
    unit.write(communities.replace_scheme, everyone, replace(everyone.scheme, used_code=used))
    return save_member(unit, replace(member, admin=True))
