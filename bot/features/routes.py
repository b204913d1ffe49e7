"""The routes of every feature."""

from bot.features.balances.handlers import routes as balances
from bot.features.board.handlers import routes as board
from bot.features.communities.admin_handlers import routes as communities_admin
from bot.features.communities.handlers import routes as communities
from bot.features.companions.admin_handlers import routes as companions_admin
from bot.features.companions.handlers import routes as companions
from bot.features.help.handlers import routes as help_page
from bot.features.invitations.handlers import routes as invitations
from bot.features.kerb.handlers import routes as kerb
from bot.features.matches.handlers import routes as matches
from bot.features.meeting_points.admin_handlers import routes as meeting_points_admin
from bot.features.meeting_points.handlers import routes as meeting_points
from bot.features.members.handlers import routes as members
from bot.features.monthly_report.handlers import routes as monthly_report
from bot.features.offers.handlers import routes as offers
from bot.features.organiser.handlers import routes as organiser
from bot.features.places.admin_handlers import routes as places_admin
from bot.features.places.handlers import routes as places
from bot.features.preferences.handlers import routes as preferences
from bot.features.privacy.handlers import routes as privacy
from bot.features.profile.commute_handlers import routes as profile_commute
from bot.features.profile.handlers import routes as profile
from bot.features.punctuality.handlers import routes as punctuality
from bot.features.registration.handlers import routes as registration
from bot.features.rosters.handlers import routes as rosters
from bot.features.rosters.join_handlers import routes as roster_links
from bot.features.scheme.handlers import routes as scheme
from bot.features.standing_pools.handlers import routes as standing_pools
from bot.features.travel.handlers import routes as travel
from bot.features.week.handlers import routes as week
from bot.features.wishes.change_handlers import routes as wishes

ROUTES = (
    balances,
    board,
    communities_admin,
    communities,
    companions_admin,
    companions,
    help_page,
    invitations,
    kerb,
    matches,
    meeting_points_admin,
    meeting_points,
    members,
    monthly_report,
    offers,
    organiser,
    places_admin,
    places,
    preferences,
    privacy,
    profile_commute,
    profile,
    punctuality,
    registration,
    roster_links,
    rosters,
    scheme,
    standing_pools,
    travel,
    week,
    wishes,
)
