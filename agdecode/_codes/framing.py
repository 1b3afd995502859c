"""Pickled codes of earlier releases name this class, which is now only a holder for their fields."""


class Framing:
    pass
