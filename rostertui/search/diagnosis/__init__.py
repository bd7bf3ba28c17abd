"""Why the hard rules cannot all be met, and what would help."""
