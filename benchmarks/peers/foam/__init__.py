"""The steady duct with OpenFOAM's finite volumes."""
