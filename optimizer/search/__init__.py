"""The search, which knows no kind of joint."""
