"""One reader for each file format, giving typed cells at their true addresses."""
