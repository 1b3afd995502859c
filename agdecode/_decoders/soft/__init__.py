"""Kötter and Vardy's decoder: the paper's steps, with a multiplicity for each pair of a position and a symbol.

The *score* of a codeword is the sum of the multiplicities of its symbols. Let Q vanish at every (P_i, symbol) with its
multiplicity. For f ∈ L(G), the function Q(f) has a pole of order at most δ_G(Q), and at least as many zeros as f has
score. So every f whose score passes δ_G(Q) is a root of Q.
"""
