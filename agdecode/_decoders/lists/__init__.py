"""The rungs past half the distance, which take their lists from the roots of an interpolant Q."""
