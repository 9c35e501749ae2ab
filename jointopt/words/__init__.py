"""Results in an engineer's words, for the terminal, the report and the page alike."""
