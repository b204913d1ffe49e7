"""Tiny maps, drawn in metres east and north of one spot."""

import math
from xml.sax.saxutils import quoteattr

from geo.place import Point
from geo.sphere import METRES_PER_DEGREE

ORIGIN = Point(51.5, -3.0)


def at(east, north):
    metres_per_degree_east = METRES_PER_DEGREE * math.cos(math.radians(ORIGIN.lat))
    return Point(
        round(ORIGIN.lat + north / METRES_PER_DEGREE, 7), round(ORIGIN.lon + east / metres_per_degree_east, 7)
    )


class Sketch:
    """In a tag's keyword, two underscores stand for a colon."""

    def __init__(self):
        self._nodes, self._ways, self._relations, self._corners = [], [], [], {}

    def node(self, spot, **tags):
        lat, lon = at(*spot)
        self._nodes.append(f'<node id="{len(self._nodes) + 1}" lat="{lat}" lon="{lon}">{_tags(tags)}</node>')
        return len(self._nodes)

    def corner(self, spot, **tags):
        """A node that ways through the spot will use."""
        self._corners[spot] = self.node(spot, **tags)

    def way(self, *spots, **tags):
        for spot in spots:
            self._corners[spot] = self._corners.get(spot) or self.node(spot)
        nodes = "".join(f'<nd ref="{self._corners[spot]}"/>' for spot in spots)
        self._ways.append(f'<way id="{len(self._ways) + 1}">{nodes}{_tags(tags)}</way>')
        return len(self._ways)

    def relation(self, kind, members, **tags):
        listed = "".join(f'<member type="{kind}" ref="{member}" role=""/>' for member in members)
        self._relations.append(f'<relation id="{len(self._relations) + 1}">{listed}{_tags(tags)}</relation>')

    def street(self, name, north, houses=(), *, east=0, postcode="", **tags):
        """600 m eastward, with a house every 100 m from its start."""
        self.way(
            *((east + step, north) for step in range(0, 601, 100)), highway="residential", name=name, **tags
        )
        for position, number in enumerate(houses):
            spot = east + 100 * position, north + 10
            self.node(spot, addr__housenumber=number, addr__street=name, addr__postcode=postcode)

    def save(self, path):
        body = "\n".join([*self._nodes, *self._ways, *self._relations])
        path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6">\n{body}\n</osm>', "utf-8")
        return path


def _tags(tags):
    return "".join(
        f"<tag k={quoteattr(key.replace('__', ':'))} v={quoteattr(text)}/>"
        for key, text in tags.items()
        if text
    )


def two_villages():
    """Westby at the origin and Eastwick 6 km east of it, each with a Church Lane."""
    town = Sketch()
    town.node((300, 300), place="village", name="Westby")
    town.node((6300, 0), place="village", name="Eastwick")
    town.street("High Street", 0, ["2", "6", "12", "12a", "14-18", "21", "30;32"], postcode="AB1 2CD")
    town.street("Church Lane", 200, ["1", "3"], postcode="AB1 3EF")
    town.street("Church Lane", 0, ["1", "5"], east=6000, postcode="AB9 4GH")
    town.street("St Mary's Road", 400, ["7"], name__cy="Heol y Santes Fair")
    town.street("104th Avenue", 600, ["221-07", "221-11", "221-19"])
    town.street("114th Avenue", 800, ["221-11"])
    town.street("Orchard Close", 1000)
    town.street("Foundry Way", 1200, ["Unit 4", "Unit K5"])
    town.way((300, -300), (300, 0), (300, 200), highway="residential", name="Mill Lane")
    town.node((100, 290), amenity="hospital", name="Westby General Hospital", short_name="WGH")
    town.node((500, -60), railway="station", name="Westby")
    town.node((0, 25), highway="bus_stop", name="High Street")
    town.node((200, -30), shop="supermarket", name="Freshmart")
    town.node((6200, -30), shop="supermarket", name="Freshmart")
    return town
