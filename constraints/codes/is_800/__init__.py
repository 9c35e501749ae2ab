"""IS 800:2007, by limit states."""
