"""The page in the browser, and the JSON routes."""
