"""The exact search for one driver's pool, compiled. `tree` explains it."""
