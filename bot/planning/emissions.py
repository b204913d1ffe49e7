"""The one factor that turns distance into CO2."""

from typing import NamedTuple

# US EPA, "Tailpipe Greenhouse Gas Emissions from a Typical Passenger Vehicle" (EPA-420-F-23-014):
# about 400 g a mile. Small and electric cars emit less, so every figure is shown with its factor.
CO2_GRAMS_PER_KM = 249
CO2_SOURCE = "US EPA, EPA-420-F-23-014"


class Emissions(NamedTuple):
    """A factor, and where it is from."""

    grams_per_km: float = CO2_GRAMS_PER_KM
    source: str = CO2_SOURCE

    def kilograms(self, metres: float) -> float:
        return metres * self.grams_per_km / 1e6
