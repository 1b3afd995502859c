"""The rungs up to half the distance: the key equation, and majority voting for the words that it leaves."""
