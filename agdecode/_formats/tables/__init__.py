"""Tables of words in text or hex: their titles, headers, ids and cells."""
