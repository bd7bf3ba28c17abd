"""Rosters and fronts as tables and charts of styled text."""
