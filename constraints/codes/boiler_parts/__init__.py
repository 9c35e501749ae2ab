"""The parts of a boiler beyond its shell: stayed plates, braces, heads and ligaments."""
