"""Travel by car: tables and routes from an imported map, an OSRM server or straight lines."""
