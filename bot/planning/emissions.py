"""The one factor that turns distance into CO2."""

# US EPA, "Tailpipe Greenhouse Gas Emissions from a Typical Passenger Vehicle" (EPA-420-F-23-014):
# about 400 g a mile. Small and electric cars emit less, so every figure is shown with this factor.
CO2_GRAMS_PER_KM = 249
