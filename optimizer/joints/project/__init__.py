"""Many joints, chosen together under the limits of one shop."""
