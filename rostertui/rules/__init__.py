"""Named rules, the few kinds of term they lower to, and the explainer that judges rosters."""
