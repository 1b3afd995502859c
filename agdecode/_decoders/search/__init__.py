"""The search by reliability, for bit LLRs.

The *hard decisions* are the signs of the LLRs, and a bit's *reliability* is the absolute value. The *loss* of a
codeword is the sum of the reliabilities of the bits in which it differs from the hard decisions. Its likelihood is
theirs times e^(−loss), so the likeliest codeword has the least loss. A *trial* is one attempt to find one.
"""
