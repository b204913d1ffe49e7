"""Asks Nominatim or Photon for what the map lacks. Nothing calls this unless the organiser turned it on.

The public Nominatim's policy, https://operations.osmfoundation.org/policies/nominatim/, asks for at most one
request a second from the whole application, a User-Agent that names it, cached answers, and attribution.
"""

import asyncio
import logging
import time
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlsplit

from geopy.adapters import AioHTTPAdapter
from geopy.exc import GeocoderInsufficientPrivileges, GeocoderRateLimited, GeopyError
from geopy.extra.rate_limiter import AsyncRateLimiter
from geopy.geocoders import Nominatim, Photon

from geo.addresses.geocoder import MAX_QUERY_CHARACTERS
from geo.addresses.results import Match, Precision, Search, Status
from geo.addresses.search.ranking import MAX_MATCHES
from geo.addresses.text.coordinates import is_link, is_on_globe
from geo.addresses.text.folding import fold
from geo.place import Place, Point

ATTRIBUTION = "© OpenStreetMap contributors"
USER_AGENT = "carpool-bot (self-hosted Telegram carpool service)"

_SERVICES = {"nominatim": Nominatim, "photon": Photon}
_CACHE_SIZE = 10_000
_PAUSE_WHEN_REFUSED_SECONDS = 60.0
_SCORE = 0.5
_STREET_KEYS = ("road", "street", "pedestrian")
_DISTRICT_KEYS = ("suburb", "district", "village", "town", "city")

# geopy logs each request's URL, and with it somebody's address.
logging.getLogger("geopy").disabled = True


class GeocoderDown(OSError):
    """The service did not answer or refused, which says nothing about the address."""


class OutsideGeocoder:
    """A rate-limited, caching client of Nominatim or Photon. Make one for the whole process."""

    def __init__(
        self,
        service: str,
        url: str | None = None,
        bounds: Sequence[float] | None = None,
        *,
        interval_seconds: float = 1.1,
        timeout_seconds: float = 10.0,
    ) -> None:
        """`bounds` are south, west, north and east. Without a `url`, the service's public server is asked."""
        if service not in _SERVICES:
            raise ValueError(f"the outside geocoder must be one of {', '.join(_SERVICES)}")
        self._service, self._bounds, self._timeout_seconds = service, bounds, timeout_seconds
        self._server = server_options(url)
        self._rate_limited_request = AsyncRateLimiter(
            self._request,
            min_delay_seconds=interval_seconds,
            error_wait_seconds=interval_seconds,
            max_retries=0,
            swallow_exceptions=False,
        )
        self._cache: dict[str, Search] = {}
        self._lock = asyncio.Lock()
        self._paused_until = 0.0

    async def search(self, text: str) -> Search:
        """Ask the service, or raise `GeocoderDown`.

        The status is never `found`: these services answer with the nearest thing they have, so a person
        confirms it.
        """
        query = " ".join(text.split())
        if not query or len(query) > MAX_QUERY_CHARACTERS or is_link(query):
            return Search(Status.NONE)
        if fold(query) not in self._cache:
            try:
                async with asyncio.timeout(self._timeout_seconds), self._lock:
                    await self._fetch_into_cache(query)
            except TimeoutError:
                raise GeocoderDown(f"{self._service} did not answer in time") from None
        return self._cache[fold(query)]

    async def _fetch_into_cache(self, query: str) -> None:
        if fold(query) in self._cache:
            return
        if time.monotonic() < self._paused_until:
            raise GeocoderDown(f"{self._service} refused a request a moment ago")
        # The errors of geopy quote the request, so none of them is chained.
        try:
            matches = [_match(location) for location in await self._rate_limited_request(query) or ()]
        except (GeocoderRateLimited, GeocoderInsufficientPrivileges) as rejection:
            pause = getattr(rejection, "retry_after", None) or _PAUSE_WHEN_REFUSED_SECONDS
            self._paused_until = time.monotonic() + pause
            raise GeocoderDown(f"{self._service} refused the request") from None
        except (GeopyError, LookupError, TypeError, ValueError, AttributeError) as error:
            raise GeocoderDown(f"{self._service} gave no usable answer ({type(error).__name__})") from None
        inside = {
            match.place.label: match for match in matches[::-1] if self._is_within_bounds(match.place.point)
        }
        shown = tuple(match for match in matches if inside.get(match.place.label) is match)[:MAX_MATCHES]
        if len(self._cache) >= _CACHE_SIZE:
            del self._cache[next(iter(self._cache))]
        self._cache[fold(query)] = Search(Status.AMBIGUOUS if shown else Status.NONE, shown)

    async def _request(self, query: str) -> Any:
        corners = [self._bounds[:2], self._bounds[2:]] if self._bounds else None
        options: dict[str, object] = {"bbox": corners}
        if self._service == "nominatim":
            options = {"viewbox": corners, "bounded": corners is not None, "addressdetails": True}
        client = _SERVICES[self._service](
            user_agent=USER_AGENT,
            timeout=self._timeout_seconds,
            adapter_factory=AioHTTPAdapter,
            **self._server,
        )
        async with client:
            return await client.geocode(query, exactly_one=False, limit=MAX_MATCHES, **options)

    def _is_within_bounds(self, point: Point) -> bool:
        if self._bounds is None:
            return is_on_globe(point)
        south, west, north, east = self._bounds
        return south <= point.lat <= north and west <= point.lon <= east


def server_options(url: str | None) -> dict[str, str]:
    """What points a geopy client at that server. Without one, it asks the service's public server."""
    parts = urlsplit(url or "")
    return {"scheme": parts.scheme, "domain": parts.netloc + parts.path.rstrip("/")} if url else {}


def _match(location: Any) -> Match:
    parts: Mapping[str, str] = location.raw.get("properties") or location.raw.get("address") or {}
    street, district = (
        next((parts[key] for key in keys if key in parts), "") for keys in (_STREET_KEYS, _DISTRICT_KEYS)
    )
    number = parts.get("house_number") or parts.get("housenumber") or ""
    name = location.raw.get("name") or parts.get("name") or ""
    pieces = dict.fromkeys([name, f"{number} {street}".strip(), district])
    label = ", ".join(piece for piece in pieces if piece) or location.address
    category = location.raw.get("class") or location.raw.get("category") or parts.get("osm_key")
    is_wide = not number and category in ("highway", "place", "boundary")
    place = Place(label, street or district, Point(location.latitude, location.longitude))
    return Match(place, _SCORE, Precision.STREET if is_wide else Precision.EXACT)
