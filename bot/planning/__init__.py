"""Joins the roads to the engine."""
