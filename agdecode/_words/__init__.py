"""The two types that every decoder shares: a batch of received words, and the lists that answer it."""
