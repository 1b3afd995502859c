"""The Guruswami–Sudan decoder of Beelen and Neiger, "Faster List Decoding of AG Codes" (arXiv 2304.07083).

Numbers of lemmas and algorithms are those of the paper. Read ``decoder`` first: it takes words through the four steps
``interpolate``, ``basis``, ``reduce`` and ``roots``. ``tables`` gathers all that depends only on the code and on s and
l. ``basis_products`` is Algorithm 1, and ``radius`` says how far a pair reaches.

A polynomial Q = Σ Q_t·z^t with Q_t ∈ Я(−tG) is one row of μ(l + 1) polynomials in x. Its block t holds the coordinates
of Q_t in the Apéry system of −tG. A map between two such modules is a μ×μ matrix, which acts on the right.

The steps are written for one word, as in the paper, and run once for many. R is then a batch of rows, one for each
word, and every matrix that is computed from it is a batch too (see ``PolyMatrix``).
"""
