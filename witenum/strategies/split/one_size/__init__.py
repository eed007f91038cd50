"""`split` for witnesses of one size, in close to the fewest inclusion questions possible.

N witnesses at random places take log2 C(C(n, k), N) bits to name, so no method averages fewer
questions. Three rules come near that:

1. Never ask what is known (`knowledge`, `marks`). A set that holds a known witness is a yes, and
   a set inside a known no is a no.
2. Ask as much as possible. A question grows until one more element would complete a known
   witness. A no then clears all it can, and a yes proves a new witness.
3. Halve the probability, not the set (`extraction`).

`search` applies them to the `frontier` of a `tree` of the candidates, and `guessing` exploits
witnesses that cluster. Where they prove alike and the candidates fit in memory,
`learning` takes over.
"""
