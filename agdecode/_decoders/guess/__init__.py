"""The rung that lists the codewords at any radius, by guessing where the errors are, or where they are not.

``rung`` chooses among the ways, and each of them is complete by itself: ``locators`` is the fast one, which ``binary``
shortens; ``trials`` hands changed words to half-distance decoding, and ``information_sets`` needs nothing but the
generator matrix.
"""
