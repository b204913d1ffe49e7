"""A matched roster as a summary, JSON, a spreadsheet, GeoJSON or a web page."""
