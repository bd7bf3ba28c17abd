"""Other people's formats: the published instances in, calendars out."""
