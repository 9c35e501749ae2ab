"""What rivet groups and bolt groups share."""
