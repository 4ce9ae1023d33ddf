"""A synthetic country: a straight coast that faces west, with a shelf and what lies on it."""

from dataclasses import dataclass

import numpy as np
from shapely import LineString, MultiPolygon, Point, box
from shapely.geometry import mapping


def feature(shape, **fields):
    return {"type": "Feature", "geometry": mapping(shape), "properties": fields}


@dataclass
class Country:
    """Its sea is the box, and the coast is the box's east side. It answers to any code."""

    west: float = 7.0
    south: float = 55.1
    east: float = 8.5
    north: float = 55.9

    def at(self, seaward, northward):
        """A place by shares of the sea's width from the coast, and of its height from the south."""
        lon = self.east - seaward * (self.east - self.west)
        return (lon + 180) % 360 - 180, self.south + northward * (self.north - self.south)

    def patch(self, seaward, northward, side=0.08):
        return box(*self.at(seaward + side, northward), *self.at(seaward, northward + side))

    def seaward(self, lon):
        return ((self.east - lon + 180) % 360 - 180) / (self.east - self.west)

    def elevation_m(self, lon, lat):
        """The shelf ends about four fifths of the way out."""
        out = self.seaward(lon)
        sea = -(3 + 50 * out + 400 * out**4) * (1 + 0.1 * np.sin(lat * 9))
        return np.where(out > 0, np.maximum(sea, -4000), np.minimum(2 - 90 * out, 900))

    def speed_ms(self, lon, lat):
        return 9 + np.tanh(3 * self.seaward(lon)) + 0.2 * np.sin(lat * 7)

    def ship_hours(self, lon, lat):
        in_lane = np.abs(self.seaward(lon) - 0.6) < 0.03
        return np.where(self.seaward(lon) > 0, np.where(in_lane, 40.0, 0.5) + 0 * lat, np.nan)

    def seas(self, code, width=1.0):
        """The homeland's with a far rock, a larger overseas one, and a disputed strip."""
        west, east = self.east - width * (self.east - self.west), self.east
        spans = [(west, 180), (-180, east - 360)] if west < 180 < east else [(west, east)]
        home = [box(left, self.south, right, self.north) for left, right in spans]
        shapes = [
            ("Homeland", code, "200NM", MultiPolygon([*home, box(-30, 30, -29.8, 30.2)])),
            ("Far Isles", None, "200NM", MultiPolygon([box(-34, 36, -28, 41)])),
            (
                "Strip",
                code,
                "Overlapping claim",
                box(west, self.north, west + 0.2, self.north + 0.2),
            ),
        ]
        common = {"iso_sov1": code, "sovereign1": "Homeland"}
        return [
            feature(shape, geoname=name, territory1=name, iso_ter1=own, pol_type=kind, **common)
            for name, own, kind, shape in shapes
        ]

    def layers(self):
        """By their names at EMODnet. It has no military area."""
        reefs = [self.patch(0.1 + 0.1 * index, 0.02, 0.05) for index in range(7)]
        pipe = LineString([self.at(0, 0.8), self.at(1, 0.9)])
        return {
            "natura2000areas": [feature(own, name=f"Reef {n}") for n, own in enumerate(reefs)],
            "marineprotectedareas": [feature(self.patch(0.2, 0.6), name="Bank")],
            "windfarmspoly": [feature(self.patch(0.3, 0.3), name="First", status="Production")],
            "militaryareaspoly": [],
            "pipelines": [feature(pipe, name="Gas")],
            "portlocations": [feature(Point(self.at(0, 0.2)), port="Quay")],
        }

    def ports(self):
        return [feature(Point(self.at(0, 0.5)), Name="Bahía"), feature(Point(-60, -38), Name="Far")]

    def substations(self):
        """As place and tags. An export cable could use the first two alone."""
        return [
            (self.at(-0.1, 0.3), {"name": "South", "voltage": "400000;110000"}),
            (self.at(-0.05, 0.8), {"name": "North", "voltage": "20000;220000"}),
            (self.at(-0.01, 0.5), {"name": "Village", "voltage": "20000"}),
            (self.at(-0.02, 0.5), {"name": "Rail", "voltage": "110000", "substation": "traction"}),
            (self.at(0.34, 0.34), {"name": "Platform", "voltage": "220000", "offshore": "yes"}),
        ]
