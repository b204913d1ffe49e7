"""A roster to start from. Its people are made up."""

TEMPLATE = (
    ("name", "email", "role", "seats", "home", "work", "days", "arrive", "leave", "flex_minutes"),
    (
        "Example driver",
        "driver@example.org",
        "driver",
        "3",
        "12 High Street",
        "Head office",
        "Mon-Fri",
        "08:30",
        "17:00",
        "20",
    ),
    (
        "Example passenger",
        "rider@example.org",
        "passenger",
        "",
        "51.5861, -2.9846",
        "Head office",
        "Mon, Wed",
        "08:30",
        "17:00",
        "30",
    ),
)
