"""Forces and stresses, with no limit in them."""
