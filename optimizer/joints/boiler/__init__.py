"""The shell of a boiler, riveted or welded."""
