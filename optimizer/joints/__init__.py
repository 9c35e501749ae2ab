"""A problem and a model for each kind of joint, by family."""
