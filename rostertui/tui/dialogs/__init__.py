"""Questions and explanations that appear over a screen."""
