"""Gets a map of a place: finds it, downloads the extract around it, and cuts that to size."""
