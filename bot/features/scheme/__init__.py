"""A community's workplaces, shifts, closure days and public holidays."""
