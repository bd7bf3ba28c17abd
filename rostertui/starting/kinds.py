"""The kinds of ward that have a template, a sample and a generator."""

KINDS = {
    "ward": "a ward with early, late and night shifts, and a senior on every night",
    "physicians": "physicians on steady weekly patterns, several shifts a day",
    "large-hospital": "50 or more physicians in several areas, with weekend rules",
    "emergency": "an emergency room with firm limits and cover that may fall short",
    "night-duty-year": "a year of nights, shared evenly among groups on a rota",
    "nurses": "a small nursing ward on three 8-hour shifts",
}
