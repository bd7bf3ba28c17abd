"""Ways to a new workbook: a template, a generator, last month's export or the user's own roster."""
